using DoseGrain.Reports.Verdicts;
using DoseGrain.Statistics;
using DoseGrain.Studies;
using static DoseGrain.Reports.Decisions.DecisionVerdict;
using static DoseGrain.Reports.Sentences.Phrases;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Reports.Decisions;

/// <summary>Judges a look against the same trial without it: in goes, false goes and patients.</summary>
internal sealed class DecisionLook(Evidence evidence)
{
    /// <summary>A loss of this much in some chance matters, even if Monte Carlo error may explain it.</summary>
    private const double NotableLoss = 0.01;

    /// <summary>The measures by which a look gains or loses, each with the sign of a gain.</summary>
    private static readonly (string Name, int Sign)[] Judged =
        [("correctGo", 1), ("rightDose", 1), ("falseGo", -1), (TestPower.Key, 1)];

    private readonly StrategyRun[] runs = RunsOf(evidence, evidence.Own);
    private readonly StrategyRun[] without = RunsOf(evidence, StrategyNames.NoLook);

    private bool IsCompared => without.Length == runs.Length;

    public string? Describe() => Join(Judgement(), Changes(), Endings(), Closures(), IsCompared
        ? null
        : $"To judge the look against the same trial without it, add {StrategyNames.NoLook} to simulation.strategies.");

    /// <summary>The chances of a go with and without the look.</summary>
    public string? Changes()
    {
        string? Change(string name, string measure, Func<StrategyRun, bool> has) =>
            runs.Any(run => has(run) && run.Has(measure))
                ? $"{name} is {Percent(Mean(without.Where(has), measure).Value)} instead of "
                    + Percent(Mean(runs.Where(has), measure).Value)
                : null;
        string[] changes = !IsCompared ? [] : Given(
            Change("the chance of a go if the drug works", "go", Works),
            Change("that of the right dose", "rightDose", run => Works(run) && run.HasRightDose),
            Change($"the {(runs.Count(Fails) > 1 ? "average " : "")}chance of a false go", "go", Fails),
            Change("the chance of a correct go under the prior", "correctGo", run => run.IsDrawn),
            Change("that of a false go under the prior", "falseGo", run => run.IsDrawn),
            Change("the test's power", TestPower.Key, run => !run.IsDrawn && TestPower.Exists(run.Result)),
            Change("the test's assurance", TestPower.Key, run => run.IsDrawn));
        return changes.Length > 0 ? $"Without the look ({Quoted(StrategyNames.NoLook)}), {List(changes)}." : null;
    }

    private string? Judgement()
    {
        if (!IsCompared)
        {
            return null;
        }

        // Positive where the look is better. The errors take the strategies as independent.
        Measured[] leads =
        [
            .. from pair in runs.Zip(without)
               from measure in Judged
               where pair.First.Has(measure.Name) && (measure.Name != TestPower.Key || !Fails(pair.First))
               let own = pair.First[measure.Name]
               let other = pair.Second[measure.Name]
               select new Measured(measure.Sign * (own.Value - other.Value), double.Hypot(own.Mcse, other.Mcse)),
        ];
        bool gains = runs.Any(run => run[MeasureNames.PatientsSaved].Value > 0) || leads.Any(lead => lead.Low > 0);
        return (gains, leads.Any(lead => lead.High < 0)) switch
        {
            (true, false) when leads.Any(lead => lead.Value < -NotableLoss) =>
                "The look has gains, and it takes more simulated trials to tell whether its costs are real.",
            (true, false) => "The look pays.",
            (true, true) => "The look has both gains and costs.",
            (false, true) => "The look does not pay.",
            _ => "The look makes no clear difference.",
        };
    }

    private string? Endings()
    {
        string? Ending(string truth, StrategyRun[] some)
        {
            if (some.Length == 0 || !some.All(run => run.Has(MeasureNames.PatientsSaved)))
            {
                return null;
            }

            string[] ends = Given(
                MayStop ? $"stops {Percent(Mean(some, "earlyStop").Value, 0)} of trials" : null,
                some.All(run => run.Has("earlyGo"))
                    ? $"ends {Percent(Mean(some, "earlyGo").Value, 0)} of trials with a go"
                    : null);
            return $"{Capitalise(truth)}, an interim {List(ends)}, which saves "
                + $"{Fixed(Mean(some, MeasureNames.PatientsSaved).Value, 0)} of "
                + $"{Fixed(some.Average(run => run.PlannedPatients), 0)} patients on average.";
        }

        return Join([.. Truths.Select(truth => Ending(truth.Words, [.. runs.Where(truth.Has)])), Causes()]);
    }

    private bool StopsByDecision => evidence.First.Decision is { } rules
        && (rules.Drop is not null || rules.Early.Contains(DecisionOutcome.Stop));

    private bool MayStop => StopsByDecision || runs.Any(run => run["earlyStop"].Value > 0)
        || !runs.All(run => run.Has("earlyGo"));

    private string? Causes() => (StopsByDecision, evidence.First.Test?.Futility) switch
    {
        (true, not null) => "The stops are by the decision rule or by the test's futility rule, whichever applies.",
        (true, null) => "The stops are by the decision rule.",
        (false, not null) => "The stops are by the test's futility rule.",
        _ => null,
    };

    private string? Closures()
    {
        string[] closed =
        [
            .. from truth in Truths
               let some = runs.Where(run => truth.Has(run) && run.Has("dosesClosed")).ToArray()
               where some.Length > 0
               select $"{Number(Mean(some, "dosesClosed").Value, 2)} {truth.Words}",
        ];
        return closed.Length > 0 ? $"The mean number of doses that are closed is {List(closed)}." : null;
    }
}
