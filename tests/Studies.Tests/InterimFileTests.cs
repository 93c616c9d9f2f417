using System.Text;
using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

/// <summary>A record gives back the data cut that it was made of, whatever the kind of data.</summary>
public sealed class InterimFileTests
{
    private const string Protocol = """
        doses: {levels: [0, 10, 30, 100]}
        model: {type: linear, e0: 0, slope: 0.01}
        criterion: {type: d}
        stages: [{patients: 40, doses: [0, 10, 30, 100]}, {patients: 40}]
        test: {method: pooled, futility: {below: 0.1}}

        """;

    private static readonly Dictionary<string, (string Keys, string Data)> Kinds = new()
    {
        ["counts"] = ("response: {type: count, size: 2}", Remedies.Table(
            "dose,response,exposure", 10, (arm, i) => $"{Remedies.Doses[arm]},{(i * i % 7) + arm},{1 + (i % 2)}")),
        ["covariates"] = (
            "response: {type: binary}\nfit: {covariates: [sex, age], missing: nonResponder}",
            Remedies.Table("dose,response,sex,age", 10, (arm, i) =>
                $"{Remedies.Doses[arm]},{(i == 9 ? "" : (i + arm) % 3 / 2)},{"FM"[i % 2]},{30 + (i * i % 11)}")),
        ["means"] = ("", Remedies.Table("dose,n,mean,sd", 1, (arm, _) => $"{Remedies.Doses[arm]},10,{0.2 * arm},1")),
        ["estimates"] = ("", "dose,estimate,se,n\n0,0,0.3,10\n10,0.1,0.3,10\n30,0.5,0.3,10\n100,0.6,0.4,8\n100,,,2"),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_recorded_cut_gives_the_interims_numbers_again(string kind)
    {
        Study study = Study.Parse(Protocol + Kinds[kind].Keys, "study.yaml");
        var options = new DataOptions { ResidualSd = kind == "estimates" ? 1.1 : null };
        DataFile cut = DataFile.Parse(Encoding.UTF8.GetBytes(Kinds[kind].Data), "cut.csv", study.Design, options);
        InterimResult interim = Analysis.Interim(study.Design, cut.Data);

        InterimFile read = ThroughText(InterimFile.Of(study, cut, interim));

        Assert.Equal(options.ResidualSd, read.Record.Cut.Estimates?.ResidualSd);
        Assert.Equal(interim.Futility, Analysis.Interim(study.Design, read.Record.Cut).Futility);
        Assert.Equal(kind is "means" or "estimates" ? 1 : 0, InterimFile.Check([read], study, cut).Count);
    }

    [Theory]
    [InlineData("doses: {min: 0, max: 100}", true)]
    [InlineData("doses: {levels: [0, 10, 30, 100]}", false)]
    public void Simulated_trials_with_several_interims_are_found_to_follow_their_rule(string doses, bool hasStages)
    {
        Study study = Sample.With(
            doses,
            "response: {sd: 0.3}\nstages: [{patients: 40, doses: [0, 10, 30, 100]}, {patients: 20, repeat: 3}]",
            "accrual: {rate: 5, followUp: 3}\nfit: {stages: pooled}\nsimulation: {strategies: [adaptive]}");
        Simulator simulator = study.SimulatorAt(0);
        for (int number = 0; number < 5; number++)
        {
            TrialReplay trial = simulator.Replay(number)[0];
            InterimRecord[] records =
            [
                .. trial.Stages.SkipLast(1).Select(stage =>
                    Analysis.Record(study.Design, stage.Data, Analysis.Interim(study.Design, stage.Data))),
            ];
            TrialData final = hasStages ? trial.Data : trial.Data with { Stages = null };

            FitResult fit = Analysis.Fit(study.Design, final, records, progress: null, CancellationToken.None);

            Assert.Equal([(20, 0), (20, 0), (20, 0)], fit.Interims!.Select(one => (one.Later, one.OnEarlierList)));
            Assert.All(fit.Interims!, audit => Assert.True(audit.Followed));
        }
    }

    private static InterimFile ThroughText(InterimFile file)
    {
        using var text = new StringWriter();
        file.Write(text);
        return InterimFile.Parse(Encoding.UTF8.GetBytes(text.ToString()), file.Source);
    }
}
