namespace DoseGrain.Statistics;

/// <summary>Simulates the power of a trial with so few events that the large-sample power is rough.</summary>
internal static class FewEvents
{
    /// <summary>The expected events, or non-events, of one arm below which they count as few.</summary>
    private const double Few = 10;

    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>, with a test.</param>
    /// <param name="test">The design's large-sample test, over the arms' keys.</param>
    /// <returns>Null unless events are few.</returns>
    public static SimulatedPower? Power(
        Scenario scenario,
        TestedDesign design,
        DesignTest test,
        CancellationToken cancellation)
    {
        var plan = TestPlan.Of(scenario);
        if (test.Patients is not { } patients || !AreFew(plan, test.Doses, patients))
        {
            return null;
        }

        Scenario trial = scenario.WithoutLooks() with
        {
            Patients = patients.Sum(),
            Accrual = scenario.Stages.Any(stage => stage.Completers is not null) ? scenario.Accrual : null,
        };
        Model flat = Model.Flat(scenario.Model.Mean(scenario.Doses.Control)).OnArms(scenario.Layout, []);
        Simulation planned = !scenario.PowerAllowsForDropout ? new()
            : scenario.ExpectedDropoutByDose is { } byArm ? new() { DropoutByDose = byArm }
            : new() { Dropout = scenario.ExpectedDropout };
        PowerSimulation Under(IEnumerable<Model> truths) =>
            new(trial, Strategy.OwnOf(trial), [.. truths.Select(one => planned with { Truth = one })], cancellation);
        Rate Summary(Rate[] powers) => plan.Settings.PowerOf == PowerSummary.Min
            ? powers.MinBy(power => power.Value)!
            : new Rate(powers.Average(power => power.Value), powers.Average(power => power.Mcse), powers[0].Count);

        Rate[] rates = Under(plan.Shapes.Append(flat)).At(patients.Sum());
        double[] values = [.. rates[..^1].Select(rate => rate.Value)];
        var byName = new OrderedDictionary<string, Rate>(plan.Names.Zip(rates, KeyValuePair.Create));
        return new SimulatedPower(byName, values.Average(), values.Min(), rates[^1])
        {
            SampleSize = test.SampleSize is { Patients: > 0 } formula
                && Under(plan.Shapes).Seek(plan.Settings.Power!.Value, (int)formula.Patients, design.Unit, Summary)
                    is (int total, Rate power, true)
                ? TestPlanner.SampleSizeOf(design, new(plan, scenario.Doses, design, cancellation), total, power.Value)
                : null,
        };
    }

    private static bool AreFew(TestPlan plan, IReadOnlyList<double> keys, IReadOnlyList<int> patients)
    {
        double Rarer(double rate) => plan.Response is BinaryResponse ? Math.Min(rate, 1 - rate) : rate;
        return plan.Response is not NormalResponse && plan.Shapes.Any(shape =>
            keys.Zip(patients).Any(arm => arm.Second * Rarer(shape.Expected(plan.Response, arm.First)) < Few));
    }
}
