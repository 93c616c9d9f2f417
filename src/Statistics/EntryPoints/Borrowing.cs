namespace DoseGrain.Statistics;

/// <summary>Simulates what historical controls gain, and what they cost if the control has moved.</summary>
internal static class Borrowing
{
    /// <summary>This many trials give a chance of 10% a Monte Carlo standard error of 0.7%.</summary>
    private const int MostTrials = 2_000;

    /// <summary>Fewer trials would say too little, so a posterior that is too costly for these gets no price.</summary>
    private const int FewestTrials = 250;

    /// <summary>What each chance may take, so that a plan still comes within seconds.</summary>
    private const double Microseconds = 400_000;

    /// <summary>The true control's distances from the history, in SDs of one patient, towards benefit.</summary>
    private static readonly double[] Shifts = [-1.0 / 3, 0, 1.0 / 3, 2.0 / 3];

    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>, with a decision and a sample size.</param>
    /// <returns>Null if the simulation would take too long for a plan.</returns>
    public static BorrowingPrice[]? PriceOf(Scenario scenario, PriorSummary prior, CancellationToken cancellation)
    {
        double cost = new CurvePrior(scenario).CostOf(scenario.TotalPatients!.Value) * (scenario.MayStop ? 2 : 1);
        int trials = FewestTrials * (int)(Math.Min(Microseconds / cost, MostTrials) / FewestTrials);
        if (trials == 0)
        {
            return null;
        }

        ControlPriorSummary history = prior.Control!;
        double planned = scenario.Model.Mean(scenario.Doses.Control);
        Model flat = Model.Flat(planned).OnArms(scenario.Layout, []);
        string strategy = scenario.Stages.Count > 0 ? Strategy.OwnOf(scenario) : StrategyNames.Planned;

        // The test has no say in the decision, and a futility rule is non-binding.
        Scenario borrowing = scenario with
        {
            Fit = scenario.Fit with { Stages = scenario.AdjustsStages ? StageModel.Adjusted : StageModel.Pooled },
            Test = null,
        };
        Scenario alone = borrowing with { Prior = scenario.Prior! with { Control = null } };
        BorrowingPrice At(double sds)
        {
            double shift = prior.Direction * sds * history.PatientSd;
            var simulation = new Simulation
            {
                Trials = trials,
                Strategies = [strategy],
                TestOnly = true,
                Dropout = scenario.ExpectedDropout,
                ControlShift = history.Mean + shift - planned,
            };
            Rate Go(Scenario study, Model truth) =>
                ChanceOfGo(study with { Simulation = simulation with { Truth = truth } }, cancellation);
            Model curve = scenario.Model;
            return new(shift, sds, Go(borrowing, flat), Go(alone, flat), Go(borrowing, curve), Go(alone, curve));
        }

        return [.. Shifts.Select(At)];
    }

    private static Rate ChanceOfGo(Scenario scenario, CancellationToken cancellation)
    {
        var experiment = new Experiment(scenario, [], cancellation);
        var recorder = new Recorder(experiment);
        recorder.Record(new TrialRunner(experiment), 0, (int)scenario.Simulation!.Trials, cancellation);
        Moments go = recorder.Tally.Strategies[0].Measure(DecisionMeasure.Go.Info.Name);
        return Summarizer.RateOf(go.Sum, go.Count);
    }
}
