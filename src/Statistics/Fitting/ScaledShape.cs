namespace DoseGrain.Statistics;

/// <summary>
/// A curve of the form a + b f(x), as most curves are: which of its parameters are a and b. Its profile deviance is
/// that of a simple regression on the shape f.
/// </summary>
/// <param name="Intercept">The parameter that is a.</param>
/// <param name="Scale">The parameter whose derivative is f.</param>
/// <param name="IsEndLevel">Whether the scale parameter is a + b, and not b.</param>
internal sealed record ScaledShape(int Intercept, int Scale, bool IsEndLevel)
{
    /// <summary>A term this near to 1 everywhere is the intercept's: a few units in the last place.</summary>
    private const double Rounding = 1e-15;

    /// <summary>The vectors of doses and parameters at which a curve's form is probed.</summary>
    private const int Probes = 32;

    /// <summary>The first probe's shares of the dose range: both ends, and dense where curves bend.</summary>
    public static readonly Lanes FirstShares = Vector512.Create(0, 0.003, 0.03, 0.2, 0.41, 0.63, 0.85, 1);

    /// <returns>Null unless a response's curve has this form at scattered doses and parameters.</returns>
    public static ScaledShape? Of(FitSpace space, int response)
    {
        if (space.Linear.Where(space.Model.Components[response].Holds).ToArray() is not [int first, int second])
        {
            return null;
        }

        Predictor predictor = space.WithoutLinearTerms();
        List<ScaledShape> forms = [new(first, second, false), new(first, second, true), new(second, first, false)];
        for (int probe = 0; probe < Probes && forms.Count > 0; probe++)
        {
            bool hasRest = predictor.Mean(Scatter(space, predictor, probe), response) != Lanes.Zero;
            _ = forms.RemoveAll(form => hasRest || !form.Describes(predictor));
        }

        return forms.FirstOrDefault();
    }

    /// <summary>Gives each lane other searched parameters.</summary>
    /// <returns>A dose for each lane.</returns>
    private static Lanes Scatter(FitSpace space, Predictor predictor, int probe)
    {
        IEnumerable<int> points = Enumerable.Range(probe * LaneArray.Width, LaneArray.Width);
        Lanes Along(int dimension, Func<double, double> value) =>
            Vector512.Create<double>([.. points.Select(i => value(Halton.At(i, dimension)))]);

        foreach ((int a, Axis axis) in space.Axes.Index())
        {
            predictor.ByLane[space.Searched[a]] = Along(a + 1, axis.Value);
        }

        Lanes shares = probe == 0 ? FirstShares : Along(0, share => share * share);
        return space.Doses.Min + (shares * (space.Doses.Max - space.Doses.Min));
    }

    private bool Describes(Predictor predictor)
    {
        Lanes constant = predictor.Derivative(Intercept) + (IsEndLevel ? predictor.Derivative(Scale) : Lanes.Zero);
        return (Vector512.Abs(1 - constant) < Rounding).All;
    }
}
