namespace DoseGrain.Statistics;

/// <summary>
/// A scenario's stages with their sizes worked out. A scenario without stages has one, chosen freely.
/// </summary>
internal sealed class StageSchedule
{
    private const double Slack = 1e-6;

    public StageSchedule(Scenario scenario)
    {
        IReadOnlyList<Stage> stages = scenario.Stages.Count > 0 ? scenario.StatedStages : [new Stage()];
        int[] stated = StatedIndices(stages);
        int? total = scenario.TotalPatients;
        Shares = new double[stated.Length];
        Fixed = new DesignMeasure?[stated.Length];
        for (int s = 0; s < stated.Length; s++)
        {
            Stage stage = stages[stated[s]];
            double rest = 1 - Shares.Sum();
            int left = stated.Length - s;
            string key = Invariant($"stages.{stated[s]}");
            stage =
                stage.Completers is null ? stage : Require.Under(key, () => WithUsualSize(stage, scenario, rest, left));
            Shares[s] = stated[s] == stages.Count - 1 && stage is { Share: null, Patients: null }
                ? rest / left
                : Require.Under(key, () => ShareOf(stage, total, rest, isLast: left == 1));
            Fixed[s] = Require.Under(key, () => DosesOf(stage, scenario.Doses));
        }

        Patients = total is { } known ? Divide(known, stated) : null;
    }

    public int Count => Shares.Length;

    public double[] Shares { get; }

    /// <summary>Null where the total is unknown.</summary>
    public int[]? Patients { get; }

    /// <summary>Each stage's doses and weights; null for a stage that is chosen.</summary>
    public DesignMeasure?[] Fixed { get; }

    /// <summary>The first stage that is chosen, or −1.</summary>
    public int FirstChosen => Array.IndexOf(Fixed, null);

    /// <summary>Checks the doses and weights of a fixed design. Keys are relative to it.</summary>
    public static DesignMeasure FixedPoints(
        IReadOnlyList<double> doses,
        IReadOnlyList<double>? weights,
        string weightsKey,
        DoseRegion region)
    {
        Require.That(doses.Count > 0, "doses", "The list is empty.", "Give at least one dose.");
        Require.AtMost("doses", doses.Count, Limits.DesignDoses, "doses");
        double slack = 1e-9 * (double.IsFinite(region.Max) ? region.Max - region.Min : 0);
        for (int i = 0; i < doses.Count; i++)
        {
            Require.That(
                doses[i] >= region.Min - slack && doses[i] <= region.Max + slack,
                Invariant($"doses.{i}"),
                Invariant($"The dose {doses[i]} lies outside the range {region.Min} to {region.Max}."),
                "Change it, or widen the study's doses.");
        }

        Require.DistinctDoses("doses", [.. doses.Select(dose => Math.Min(dose, DoseLine.Remote))]);
        DesignMeasure points = DesignMeasure.Of(
            doses.Select(dose => Math.Clamp(dose, region.Min, region.Max)),
            Require.Weights(weightsKey, weights, doses.Count, "dose"));
        points.RemoveEmpty();
        return points;
    }

    public static DesignMeasure FixedPoints(FixedDesign design, DoseRegion region)
    {
        Require.That(
            design.Weights is null || design.Patients is null,
            "patients",
            "The design has both weights and patients.",
            "Keep one of the two.");
        return design.Patients is { } patients
            ? FixedPoints(design.Doses, [.. patients.Select(n => (double)n)], "patients", region)
            : FixedPoints(design.Doses, design.Weights, "weights", region);
    }

    /// <summary>For each stage of the trial, the entry of the list that it comes from.</summary>
    private static int[] StatedIndices(IReadOnlyList<Stage> stages)
    {
        foreach ((int s, Stage stage) in stages.Index())
        {
            Require.That(stage.Repeat > 0, Invariant($"stages.{s}.repeat"), "The stage never runs.", "Give 1 or more.");
        }

        Require.AtMost("stages", stages.Sum(stage => (double)stage.Repeat), Limits.Stages, "stages");
        return [.. stages.SelectMany((stage, s) => Enumerable.Repeat(s, stage.Repeat))];
    }

    private static DesignMeasure? DosesOf(Stage stage, DoseRegion region)
    {
        Require.That(
            stage.Doses is not null || stage.Weights is null,
            "weights",
            "The stage has weights and no doses.",
            "Give its doses, or leave both out to have the stage chosen.");
        return stage.Doses is null ? null : FixedPoints(stage.Doses, stage.Weights, "weights", region);
    }

    /// <summary>
    /// Gives a stage that is timed by completers the sample size that the planned accrual leads one to expect, in whole
    /// multiples of the ratios.
    /// </summary>
    /// <param name="rest">The share of the trial that is left for this stage and the later ones.</param>
    /// <param name="left">The number of those stages.</param>
    private static Stage WithUsualSize(Stage stage, Scenario scenario, double rest, int left)
    {
        const string key = "completers";
        int completers = stage.Completers!.Value;
        Require.That(
            stage is { Share: null, Patients: null, Repeat: 1 },
            key,
            "The stage ends by its completers, so it can have no share, patients or repeat.",
            "Keep one of them. To repeat such a stage, list each with its own completers.");
        Require.That(left > 1, key, "No stage follows this one's interim.", "Add a stage {} that takes the rest.");
        Require.That(completers > 0, key, "The interim would have no completers.", "Give at least 1.");
        Require.That(
            scenario.Stages[^1] is { Share: null, Patients: null },
            key,
            "The stage's sample size varies, so the last stage must take the rest.",
            "Leave out the last stage's share or patients, and give the study's patients.");
        if (scenario.TotalPatients is not int total)
        {
            Require.That(
                !scenario.SharesCanDiffer,
                key,
                "The stage's share of the trial depends on the total, which is unknown.",
                "Give the study's patients.");
            return stage with { Share = rest / left };
        }

        Require.That(
            completers < total,
            key,
            Invariant($"The interim waits for {completers} completers, and the trial has {total} patients."),
            "Hold it earlier, or give more patients.");
        (double end, double before) = (completers, Math.Round((1 - rest) * total));
        if (scenario.Accrual is { LeavesOutcomesPending: true } accrual)
        {
            int unit = Math.Max((stage.Ratios ?? scenario.Arms.Select(arm => arm.Ratio)).Sum(), 1);
            double expected = new Arrivals(accrual.Rates).EnrolledWith(completers, accrual.FollowUp);
            end = Math.Min(before + (unit * Math.Round((expected - before) / unit)), total - (unit * (left - 1)));
            end = expected > before ? Math.Max(end, before + 1) : before;
        }

        Require.That(
            end > before,
            key,
            Invariant($"By then the trial is expected to have no more than the {before} patients of earlier stages."),
            "Count the completers from the start of the trial, and hold the interim later.");
        return stage with { Patients = (int)(end - before) };
    }

    private static double ShareOf(Stage stage, int? total, double rest, bool isLast)
    {
        string key = stage.Patients is null ? "share" : "patients";
        Require.That(
            stage.Share is null || stage.Patients is null,
            key,
            "The stage has two sizes.",
            "Give share or patients.");
        Require.That(
            stage.Patients is null || total is not null,
            key,
            "The stage is given in patients, and the total is unknown.",
            "Give the study's patients, or a share.");
        double? stated = stage.Share ?? ((double?)stage.Patients / total);
        Require.That(
            stated is not null || isLast,
            "",
            "Only the last stage can take the rest.",
            "Give share or patients.");
        Require.That(stated is null or > 0, key, "The stage's size is not a positive number.", "Give it patients.");
        double slack = stage.Patients is null ? Slack : 0.49 / total!.Value;
        Require.That(
            stated is null || (isLast ? stated <= rest + slack : stated < rest - (1e-3 * slack)),
            key,
            isLast
                ? "The stages add up to more than the whole trial."
                : "The stages up to here leave nobody for the next.",
            "Make them smaller: shares add up to 1, and patients to the total.");
        Require.That(
            !isLast || !(stated < rest - slack),
            key,
            Invariant($"The stages add up to only {1 - rest + stated:P1} of the trial."),
            "Leave out the last stage's size, or add a stage {} that takes the rest.");
        return isLast ? rest : stated!.Value;
    }

    private int[] Divide(int total, int[] stated)
    {
        int[] patients = new int[Count];
        for (int s = 0; s < Count; s++)
        {
            patients[s] = (int)Math.Floor((Shares.Take(s + 1).Sum() * total) + 0.5 + 1e-7) - patients.Sum();
            string key = Invariant($"stages.{stated[s]}");
            Require.That(patients[s] > 0, key, "The stage gets no patient.", "Make it larger.");
        }

        return patients;
    }
}
