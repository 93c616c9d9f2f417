using MathNet.Numerics.RootFinding;

namespace DoseGrain.Statistics;

/// <summary>Describes a strategy's test, and estimates the sample size for a target power.</summary>
internal sealed class TestSummary(Experiment experiment, Strategy strategy, CancellationToken cancellation)
{
    /// <summary>A sample size beyond this factor of the simulated one counts as extrapolated.</summary>
    private const double NearFactor = 1.2;

    /// <summary>The sample size is sought within a factor of exp(this) of the simulated one.</summary>
    private const double Reach = 12;

    /// <summary>The slope of a simulated power curve is taken up to this multiple of the sample size.</summary>
    private const double SlopeFactor = 1.3;

    private readonly Scenario scenario = experiment.Scenario;
    private readonly ContrastTest test = new(TestPlan.Of(experiment.Scenario));
    private readonly ExpectedEstimates expected =
        new(TestPlan.Of(experiment.Scenario) with { Response = experiment.Truth.Response });

    /// <param name="confirm">Whether a sample size is to be confirmed by further trials.</param>
    public SimulatedTest Describe(Rate rejected, bool confirm)
    {
        TestSettings settings = scenario.Test!;
        bool flat = experiment.Truth.IsFlat(scenario.TestedResponse);
        bool harmful = settings.Sides == 1 && !flat && new CandidateEffects(scenario).Opposes(experiment.Truth.Model);
        return new SimulatedTest(strategy.TestMethod!, settings.Alpha, flat)
        {
            HarmfulTruth = harmful,
            Calibration = strategy.IsCalibrated ? experiment.Calibration!.Scale.Summary(settings.Alpha) : null,
            SampleSize = settings.Power is { } power && !flat && !harmful && !experiment.Truth.IsDrawn
                ? Confirmed(SampleSize(power, rejected, settings.Alpha), rejected, confirm)
                : null,
        };
    }

    /// <summary>
    /// The simulation fixes the height of the power curve, and the exact power of the planned allocation its shape. If
    /// that allocation has the simulated power with m patients and the wanted one with n, the strategy takes n / m
    /// times the simulated sample size.
    /// </summary>
    private SimulatedSampleSize SampleSize(double wanted, Rate rejected, double alpha)
    {
        double low = rejected.Value - (2 * rejected.Mcse);
        double high = rejected.Value + (2 * rejected.Mcse);
        bool tells = low > 2 * alpha && high < 1 && rejected.Value < 1;
        double factor = tells ? Math.Exp(LogSizeFor(wanted) - LogSizeFor(rejected.Value)) : double.NaN;
        double patients = Math.Ceiling(factor * scenario.TotalPatients!.Value);
        double mcse = tells ? patients * (LogSizeFor(high) - LogSizeFor(low)) / 4 : double.NaN;
        return new SimulatedSampleSize(wanted, patients, mcse, !(Math.Abs(Math.Log(factor)) <= Math.Log(NearFactor)));
    }

    /// <summary>The logarithm of the multiple of the planned patients that has a power; NaN if none has.</summary>
    private double LogSizeFor(double power) =>
        Brent.TryFindRoot(log => PowerAt(Math.Exp(log)) - power, -Reach, Reach, 1e-6, 100, out double root)
            ? root
            : double.NaN;

    /// <summary>The degrees of freedom stay those of the simulated sample size.</summary>
    private double PowerAt(double multiple)
    {
        DesignMeasure planned = strategy.Protocol.Enrolment;
        ArmEstimates estimates =
            expected.Under(experiment.Truth.Model, planned, expected.DegreesOfFreedom(planned), multiple);
        return test.Update(estimates) ? test.Power(Accuracy.Middle) : 0;
    }

    /// <summary>Simulates the estimated size, and others if need be: a look may not scale with the trial.</summary>
    private SimulatedSampleSize Confirmed(SimulatedSampleSize estimate, Rate rejected, bool confirm)
    {
        if (!confirm || !(estimate.Patients <= Limits.Patients))
        {
            return estimate;
        }

        if (Math.Abs(rejected.Value - estimate.Power) <= rejected.Mcse && rejected.Value >= estimate.Power)
        {
            return estimate with { Patients = scenario.TotalPatients!.Value, Confirmed = rejected };
        }

        int unit = Math.Max(scenario.Arms.Sum(arm => arm.Ratio), 1);
        int start = unit * (int)Math.Ceiling(estimate.Patients / unit);
        var simulation = new PowerSimulation(scenario, strategy.Name, [experiment.Simulation], cancellation);
        (int patients, Rate power, bool reached) = simulation.Seek(estimate.Power, start, unit, rates => rates[0]);
        return reached
            ? new(estimate.Power, patients, ErrorOf(patients, power, simulation), false) { Confirmed = power }
            : new(estimate.Power, double.NaN, double.NaN, false) { GreatestPower = power };
    }

    /// <summary>
    /// The Monte Carlo error of a sample size is that of its power over the slope of the power curve. A futility rule
    /// flattens that curve, so its slope is then simulated too.
    /// </summary>
    private double ErrorOf(int patients, Rate power, PowerSimulation simulation)
    {
        if (!strategy.Protocol.MayStop)
        {
            return patients * (LogSizeFor(power.Value + power.Mcse) - LogSizeFor(power.Value - power.Mcse)) / 2;
        }

        int more = (int)Math.Min(SlopeFactor * patients, Limits.Patients);
        double rise = simulation.At(more)[0].Value - power.Value;
        return rise > 0 ? power.Mcse * (more - patients) / rise : double.NaN;
    }
}
