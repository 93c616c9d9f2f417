namespace DoseGrain.Statistics;

/// <summary>How a trial is decided.</summary>
/// <param name="Dose">With a go: the row of the dose that goes forward. It is 0 where there is none.</param>
/// <param name="Effect">The posterior mean of that dose's effect.</param>
internal readonly record struct Conclusion(DecisionOutcome Outcome, int Dose = 0, double Effect = double.NaN);

/// <summary>
/// Applies a study's decision rules to the posterior of one trial after another, real or simulated, at an interim or at
/// the end. It is not thread-safe.
/// </summary>
/// <param name="scenario">The result of <see cref="Scenario.Placed"/>.</param>
internal sealed class Decider(Scenario scenario)
{
    /// <summary>Of the data of the last <see cref="Update"/>.</summary>
    public Posterior Posterior { get; private set; } = new(new CurvePrior(scenario));

    public PosteriorDoses Doses => Posterior.Prior.Doses;

    private DecisionSettings Rules => scenario.Decision!;

    /// <returns>Whether there is a posterior.</returns>
    public bool Update(AnalysedData data)
    {
        ArmEstimates estimates = data.Estimates;
        if (!Doses.Covers(estimates.Doses))
        {
            // Only real data can have doses that the study does not name.
            Posterior = new Posterior(new CurvePrior(scenario, estimates.Doses.ToArray()));
        }

        return Posterior.Update(estimates);
    }

    public Conclusion Conclude()
    {
        DecisionOutcome outcome = Outcome();
        return outcome == DecisionOutcome.Go && Dose() is > 0 and int row
            ? new Conclusion(outcome, row, Posterior.MeanOf(row))
            : new Conclusion(outcome);
    }

    public DecisionOutcome Outcome() =>
        Posterior.Exceeds(Posterior.Largest, Rules.Target, Rules.Stop) <= Rules.Stop ? DecisionOutcome.Stop
        : Posterior.Exceeds(Posterior.Largest, Rules.Minimum, Rules.Go) >= Rules.Go ? DecisionOutcome.Go
        : DecisionOutcome.Consider;

    /// <summary>The row of the least dose that meets the dose rule; 0 if none does, or there is no rule.</summary>
    public int Dose()
    {
        if (Rules.Dose is var (effect, probability))
        {
            foreach (int row in Doses.ByDose)
            {
                if (Posterior.Exceeds(row, effect, probability) >= probability)
                {
                    return row;
                }
            }
        }

        return 0;
    }

    /// <summary>Whether the rule that closes arms would close a dose.</summary>
    public bool Closes(int row) => Posterior.Exceeds(row, Rules.Drop!.Effect, Rules.Drop.Below) < Rules.Drop.Below;

    /// <summary>The flag for a trial whose quadrature ran out of memory before it reached its accuracy.</summary>
    public Diagnostics Diagnose() => Posterior.IsAccurate ? Diagnostics.None : Diagnostics.WorkLimitReached;
}
