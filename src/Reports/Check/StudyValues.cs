using DoseGrain.Statistics;
using static DoseGrain.Reports.Check.RValue;

namespace DoseGrain.Reports.Check;

/// <summary>The script's <c>study</c>: what the protocol says about the analysis.</summary>
internal static class StudyValues
{
    public static RValue Of(FitDocument document)
    {
        Scenario scenario = document.Study.Design;
        var arms = new ArmNumbers(scenario);
        int tested = TestedResponse(scenario);
        double[] doses = scenario.Arms.Count > 0
            ? [.. scenario.Doses.Levels!]
            : [.. document.Data.Data.Groups.Select(group => group.Dose)];
        (string family, string link) = scenario.Response switch
        {
            BinaryResponse binary => ("binary", binary.Link.ToString().ToLowerInvariant()),
            CountResponse => ("count", "log"),
            _ => ("normal", "identity"),
        };
        return Record(
            ("name", document.Study.Name),
            ("family", family),
            ("link", link),
            ("negative_binomial", scenario.Response is CountResponse { Size: not null }),
            ("non_responders", scenario.Fit.Missing == MissingOutcomes.NonResponder),
            ("tested_response", tested + 1),
            ("benefit", SignOf(scenario.Benefit)),
            ("doses", Vector([scenario.Doses.Min, scenario.Doses.Max])),
            ("top_dose", double.IsFinite(scenario.Doses.Max)
                ? scenario.Doses.Max
                : document.Fit.Curve?.Max(point => point.Dose) ?? doses.Where(double.IsFinite).Max()),
            ("regimens", Vector(arms.Regimens.OfType<string>())),
            ("arms", Table(
                ["arm", "name", "dose", "regimen"],
                scenario.TrialArms.Select(arm => new RValue[]
                {
                    arm.Key, arm.Name, arm.Dose, arm.Dose is null ? double.NaN : arms.NumberOf(arm.Regimen),
                }))),
            ("covariates", Vector(scenario.Fit.AllCovariates)),
            ("visits", VisitsOf(scenario, document.Fit)),
            ("candidates", List(CandidatesOf(scenario).Select(one => CandidateOf(one, doses, tested)))),
            ("test", TestOf(scenario, document.Fit)),
            ("select", Word(scenario.Fit.Select)),
            ("among_significant", scenario.Fit.Among == SelectionPool.Significant),
            ("targets", TargetsOf(scenario, document.Fit, arms)),
            ("intervals", Word(scenario.Intervals)),
            ("level", scenario.Fit.Level));
    }

    /// <summary>The shapes of the test: the candidates of the analysis, or else the model.</summary>
    public static IReadOnlyList<Candidate> CandidatesOf(Scenario scenario) =>
        scenario.Candidates.Count > 0 ? scenario.Candidates
        : scenario.Robust is { Candidates: [_, ..] robust } ? robust
        : [new Candidate(scenario.Model)];

    public static int TestedResponse(Scenario scenario) =>
        scenario.Test?.Response is { } name ? scenario.Model.Responses.ToList().IndexOf(name) : 0;

    public static bool IsBuiltIn(Model model) => Model.Kinds.Any(kind => kind.Name == model.Type);

    private static int SignOf(Benefit? benefit) => benefit is null ? 0 : benefit == Benefit.Higher ? 1 : -1;

    private static RValue? VisitsOf(Scenario scenario, FitResult fit) =>
        scenario.Visits is not { } visits ? null : Record(
            ("times", Vector(visits.Times)),
            ("baseline", visits.Baseline),
            ("completers", scenario.Fit.Analysis == VisitAnalysis.Completers),
            ("covariance", Word(fit.Visits?.Covariance ?? scenario.Fit.Covariance[0])));

    private static RValue CandidateOf(Candidate candidate, double[] doses, int response) => Record(
        ("type", candidate.Model.Type),
        ("weight", candidate.Weight),
        IsBuiltIn(candidate.Model)
            ? ("planned", Record(candidate.Model.Parameters.Select(pair => (pair.Key, (RValue?)pair.Value))))
            : ("means", Table(
                ["dose", "mean"], doses.Select(dose => new RValue[] { dose, candidate.Model.Mean(dose, response) }))));

    private static RValue? TestOf(Scenario scenario, FitResult fit)
    {
        if (scenario.Test is not { } test || fit.Test is null)
        {
            return null;
        }

        // A result lists the contrasts by regimen, and within a regimen by candidate.
        int candidates = CandidatesOf(scenario).Count;
        RValue Contrast(string name, int index) => test.OwnContrasts is { } own
            ? Record(
                ("name", name),
                ("arms", Vector(scenario.Arms.Count > 0
                    ? scenario.TrialArms.Select(arm => arm.Key)
                    : scenario.Doses.Levels!)),
                ("coefficients", Vector(own[name])))
            : Record(("name", name), ("candidate", (index % candidates) + 1), ("regimen", (index / candidates) + 1));
        return Record(
            ("alpha", test.Alpha),
            ("sides", test.Sides),
            ("direction", SignOf(scenario.TestedDirection())),
            ("constrained", test.Contrasts == ContrastType.Constrained),
            ("variance_by_arm", test.Variance == TestVariance.ByArm),
            ("contrasts", List(fit.Test.Statistics.Keys.Select(Contrast))));
    }

    /// <summary>Each regimen's targets are in the order of the criterion's parts.</summary>
    private static RValue TargetsOf(Scenario scenario, FitResult fit, ArmNumbers arms) => Table(
        ["name", "regimen", "kind", "amount", "on_probability", "arm", "direction"],
        from regimen in arms.Regimens
        let names = fit.Targets.Keys
            .Where(name => regimen is null || name.EndsWith($"/{regimen}", StringComparison.Ordinal))
        from target in names.Zip(Definitions(scenario, scenario.Criterion))
        select (RValue[])[target.First, arms.NumberOf(regimen), .. target.Second]);

    private static IEnumerable<RValue[]> Definitions(Scenario scenario, Criterion criterion)
    {
        bool onProbability = criterion is EffectCriterion { Scale: EffectScale.Probability }
            or EdpCriterion { Of: EdpBasis.Absolute };
        RValue[] Row(RValue kind, double amount, TrialArm? comparator = null) =>
        [
            kind, amount, onProbability, comparator?.Key,
            scenario.Benefit is null ? comparator?.Effect < 0 ? -1 : 1 : SignOf(scenario.Benefit),
        ];
        return criterion switch
        {
            CompoundCriterion compound => compound.Parts.SelectMany(part => Definitions(scenario, part.Criterion)),
            MedCriterion med => [Row("med", med.Delta)],
            EdpCriterion edp => edp.P.Select(p => Row(Word(edp.Of), p)),
            MatchCriterion match =>
                [Row("match", match.Margin, scenario.TrialArms.First(one => one.Name == match.Arm))],
            TargetCriterion => [Row((string?)null, double.NaN)],
            _ => [],
        };
    }
}
