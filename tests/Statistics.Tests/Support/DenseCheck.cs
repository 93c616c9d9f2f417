using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DoseGrain.Statistics.Tests;

/// <summary>
/// The information of a local design and its certificate, from the definitions, with Math.NET on a dense grid.
/// </summary>
internal sealed class DenseCheck(Scenario scenario)
{
    private readonly Model model = scenario.Model;

    public double[] Grid { get; } = scenario.Doses.Levels?.ToArray() ??
    [
        .. Generate.LinearSpaced(1500, scenario.Doses.Min, scenario.Doses.Max),
        .. Generate.LogSpaced(300, -9, -1)
            .Select(share => scenario.Doses.Min + (share * (scenario.Doses.Max - scenario.Doses.Min))),
    ];

    /// <summary>Σ^(−½) J, with each parameter in units of its own size.</summary>
    public Matrix<double> Rows(double dose)
    {
        int responses = model.Components.Count;
        Matrix<double> rows = Matrix<double>.Build.DenseOfRowArrays(
            Enumerable.Range(0, responses).Select(r => ScalarCurves.Gradient(model, model.Values, dose, r))) * Units();
        if (scenario.Response is NormalResponse normal)
        {
            return Matrix<double>.Build.Dense(responses, responses, normal.Covariance(responses))
                .Cholesky().Factor.Solve(rows);
        }

        Link link = ((BinaryResponse)scenario.Response).Link;
        double mean = ScalarCurves.Mean(model, model.Values, dose);
        (double chance, double slope) = ScalarCurves.Probability(link, link == Link.Identity ? mean : -Math.Abs(mean));
        return chance is 0 or 1 ? rows * 0 : rows * (slope / Math.Sqrt(chance * (1 - chance)));
    }

    public Matrix<double> Information(Design design) => design.Doses
        .Select((dose, i) => design.Weights[i] * Rows(dose).TransposeThisAndMultiply(Rows(dose)))
        .Aggregate((sum, term) => sum + term);

    /// <summary>φ and ψ at a regular design.</summary>
    public (double Value, Func<double, double> Sensitivity) Evaluate(Design design)
    {
        Matrix<double> inverse = Information(design).Inverse();
        Matrix<double> form = inverse * 0;
        double log = 0;
        foreach (Goal goal in scenario.Criterion.Goals())
        {
            Matrix<double> k = Units() * Estimand(goal.Criterion);
            Matrix<double> variance = k.TransposeThisAndMultiply(inverse * k);
            log -= goal.Weight * Math.Log(variance.Determinant()) / k.ColumnCount;
            form += goal.Weight / k.ColumnCount * inverse * k * variance.Inverse() * k.Transpose() * inverse;
        }

        return (Math.Exp(log), dose => Rows(dose) is var rows ? (rows * form).TransposeAndMultiply(rows).Trace() : 0);
    }

    /// <summary>The bound on the efficiency of a new stage, with free shares.</summary>
    public double Bound(Design stage, Design pooled, double share)
    {
        Func<double, double> psi = Evaluate(pooled).Sensitivity;
        double mean = stage.Doses.Select((dose, i) => stage.Weights[i] * psi(dose)).Sum();
        return 1 / (1 + (share * (Grid.Max(psi) - mean)));
    }

    private Matrix<double> Units() =>
        Matrix<double>.Build.DenseOfDiagonalArray(
            [.. model.Free.Select(k => model.Values[k] == 0 ? 1 : Math.Abs(model.Values[k]))]);

    private Matrix<double> Estimand(Criterion criterion)
    {
        string[] free = [.. model.Free.Select(k => model.Names[k])];
        return Matrix<double>.Build.DenseOfColumnArrays(criterion switch
        {
            DCriterion d =>
                (d.Parameters ?? free).Select(name => free.Select(other => other == name ? 1.0 : 0).ToArray()),
            CCriterion c => [[.. c.Vector]],
            MedCriterion { Response: null } => [MedGradient(criterion)],
            _ => [TargetGradient(criterion)],
        });
    }

    /// <summary>An MED can lie so near the plateau that differences fail, so this is (g(min) − g(x)) / η′(x).</summary>
    private double[] MedGradient(Criterion med)
    {
        double dose = Planner.Plan(scenario with { Criterion = med }).Targets["med"];
        double step = 1e-3 * (dose - scenario.Doses.Min);
        double[] values =
        [
            .. model.Values.Select(
                (value, k) => model.Names[k] is "a" or "e0" && model.Type != "logistic4" ? 0 : value),
        ];
        double Rise(double by) =>
            ScalarCurves.Mean(model, values, dose + by) - ScalarCurves.Mean(model, values, dose - by);
        double slope = ((8 * Rise(step)) - Rise(2 * step)) / (12 * step);
        return
        [
            .. ScalarCurves.Gradient(model, values, scenario.Doses.Min)
                .Zip(ScalarCurves.Gradient(model, values, dose), (a, b) => (a - b) / slope),
        ];
    }

    /// <summary>By differences of the target itself, so that the engine's implicit derivatives play no part.</summary>
    private double[] TargetGradient(Criterion target)
    {
        var predictor = new Predictor(model);
        var targets = new Targets(target, predictor, new Problem(scenario).Family, scenario.Doses, scenario.Benefit);
        return
        [
            .. model.Free.Select(k =>
            {
                double step = 1e-6 * (model.Values[k] == 0 ? 1 : Math.Abs(model.Values[k]));
                return ((8 * (At(k, step) - At(k, -step))) - (At(k, 2 * step) - At(k, -2 * step))) / (12 * step);
            }),
        ];

        double At(int parameter, double change)
        {
            predictor.Set(model.Values);
            predictor.Set(parameter, model.Values[parameter] + change);
            _ = targets.Locate(0);
            return targets.Values[0];
        }
    }
}
