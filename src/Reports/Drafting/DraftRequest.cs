using DoseGrain.Statistics;
using DoseGrain.Studies;
using DoseGrain.Studies.Stress;

namespace DoseGrain.Reports.Drafting;

/// <summary>A study that states one trial, with the campaigns that the draft of its protocol needs.</summary>
internal sealed class DraftRequest
{
    /// <exception cref="StudyException">The study states no trial, or several.</exception>
    public DraftRequest(Study study, CancellationToken cancellation = default)
    {
        Study = study;
        Trial = study.Located(null, () => CheckedTrial(study));
        Simulation? simulation = study.ScenarioAt(0).Scenario.Simulation;
        IsSimulated = simulation is not null;
        if (simulation?.Strategies?.Contains(OwnStrategy) == false)
        {
            throw study.Locate(new InvalidScenarioException(
                "simulation.strategies",
                "The list leaves out the trial itself, so the simulation report would be about other designs.",
                $"Add {OwnStrategy} to it."));
        }

        WhyNoStressTest = Trial is { Test: null, Decision: null }
            ? "The trial has neither a test nor a decision rule, so there is no error rate to stress."
            : Trial.Model.Responses.Count > 1 ? "The stress test is for one endpoint, and this trial has several."
            : null;
        Stress = WhyNoStressTest is null ? new StressTest(study, cancellation) : null;
    }

    public Study Study { get; }

    /// <summary>The trial at its planning values, with the dropout that it expects.</summary>
    public Scenario Trial { get; }

    /// <summary>The name that simulations give the trial as it is written.</summary>
    public string OwnStrategy => Trial.Arms.Count > 0 ? StrategyNames.Trial
        : Trial.Stages.Count > 0 ? StrategyNames.Adaptive
        : StrategyNames.Planned;

    /// <summary>Whether the study's own campaign has trials, and so must be run.</summary>
    public bool IsSimulated { get; }

    public StressTest? Stress { get; }

    /// <summary>Null where there is a <see cref="Stress"/> test.</summary>
    public string? WhyNoStressTest { get; }

    private static Scenario CheckedTrial(Study study)
    {
        RefuseSweepOf(study, path => path.Split('.') is not ["simulation", not "strategies", ..]);
        Scenario design = study.Design;
        if (design.TotalPatients is null)
        {
            if (design.Test?.Power is null)
            {
                throw new InvalidScenarioException(
                    "patients", "A protocol states the trial's sample size.", "Give patients, or test.power.");
            }

            // The number to enrol follows the dropout, so each value would simulate a trial of another size.
            RefuseSweepOf(study, path => path.Split('.') is [_, "dropout", ..]);
        }

        Scenario written = new StressedProtocol(study).Scenario;
        return design with
        {
            ExpectedDropout = written.ExpectedDropout,
            ExpectedDropoutByDose = written.ExpectedDropoutByDose,
        };
    }

    private static void RefuseSweepOf(Study study, Func<string, bool> changesTrial)
    {
        if (study.Varied.FirstOrDefault(varied => changesTrial(varied.Path)) is { Path: var path })
        {
            throw new InvalidScenarioException(
                $"vary.{path}",
                "A protocol states one trial, and these values make several.",
                "Choose one value, and remove the path from vary. What is true, such as simulation.truth, may vary.");
        }
    }
}
