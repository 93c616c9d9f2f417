namespace DoseGrain.Statistics;

/// <summary>
/// The global minimum of the deviance within bounds: a grid search, and a descent from every local minimum that could
/// hold it. Where the grid had to be thinned, it also searches finer slices through the best fit.
/// </summary>
/// <param name="range">Keeps the curve a probability.</param>
internal sealed class Fitter(FitSpace space, Family family, double tolerance, ProbabilityRange? range = null)
{
    /// <summary>
    /// The tolerance for data, which leaves an estimate within about 1e-4 standard errors of the optimum.
    /// </summary>
    public const double UsualTolerance = 1e-12;

    /// <summary>
    /// The tolerance for a rival, whose fit enters a certificate, and for a fit that is only reported.
    /// </summary>
    public const double TightTolerance = 1e-20;

    /// <summary>Equally good fits are distinct if they are this far apart, in lengths of the axes.</summary>
    private const double Apart = 0.01;

    /// <summary>The most descents in a fit. Only a flat profile, on which any start will do, has more minima.</summary>
    public const int MostDescents = 24;

    /// <summary>A gain below this share of the deviance may be only the descents' convergence error.</summary>
    private const double NegligibleGain = 1e-10;

    /// <summary>Fits that differ by fewer margins than this are equally good.</summary>
    private const double TiedMargins = 10;

    /// <summary>The slices are swept again, so many times at most, while a sweep gains this many margins.</summary>
    private const int MostSweeps = 4;
    private const double SweepMargins = 1e3;

    /// <summary>The factors of <see cref="Rescale"/>: mostly flatter, since ridges lie on the steep side.</summary>
    private static readonly double[] Steepnesses = [0.1, 0.3, 0.6, 4];

    private static readonly double[] Detours = [0.3, 0.6, 0.9];

    private readonly Descent descent = new(space, family, tolerance, range is null ? [] : [range]);
    private readonly double[] start = [.. space.Model.Values];
    private readonly double[] values = [.. space.Model.Values];
    private readonly Starts starts = new();
    private bool? isThinned;
    private LocalMinima[]? slices;

    public FitSpace Space => space;

    /// <summary>All parameters at the best fit.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>The best fit's deviance from the group means; infinite if there is no fit.</summary>
    public double Deviance { get; private set; }

    /// <summary>After a global fit: no other local minimum lies below this.</summary>
    public double RunnerUp { get; set; }

    /// <summary>The grid search over all searched parameters. The model must have at least one.</summary>
    public LocalMinima Cover => field ??= new LocalMinima(GridSearch.For(Space, family, Nodes.Cover(Space)));

    public bool IsAtBound => Space.IsAtBound(values);

    public void Fit(Sample sample)
    {
        RunnerUp = double.PositiveInfinity;
        if (Space.Searched.Length == 0)
        {
            FitLocally(sample, Space.Model.Values);
            return;
        }

        // If no descent from the grid ends finite, the further searches start from the plan and not from the last fit.
        Resume(Space.Model.Values, double.PositiveInfinity);
        Explore(sample, Cover);
        SearchAround(sample);
    }

    /// <summary>Completes a fit whose grid has been explored, with the searches for what a grid can miss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SearchAround(Sample sample)
    {
        if (isThinned ??= Space.Searched.Length > 0 && Cover.GridSearch.Nodes.IsThinned)
        {
            Challenge(sample, Space.Model.Values);
            Sweep(sample);
        }

        if (Space.Steepening.Length > 0)
        {
            Rescale(sample);
        }

        if (range is not null && Space.Searched.Length > 1 && !double.IsNaN(range.TouchingDose(sample, values)))
        {
            SearchAlongLimits(sample, range);
        }
    }

    /// <summary>The nearest minimum. The start also gives the values of known parameters.</summary>
    public void FitLocally(Sample sample, ReadOnlySpan<double> from)
    {
        Deviance = Descend(sample, from, double.PositiveInfinity);
        descent.Values.CopyTo(values, 0);
    }

    /// <summary>Takes the present fit to the nearest minimum, after the family has changed a little.</summary>
    public void Refit(Sample sample)
    {
        Deviance = descent.Continue(sample, values);
        Deviance = range?.Enforce(descent, sample, Deviance) ?? Deviance;
        descent.Values.CopyTo(values, 0);
    }

    /// <summary>Keeps the nearest minimum if it is better than the present fit.</summary>
    public void Challenge(Sample sample, ReadOnlySpan<double> from) =>
        KeepIfBetter(sample, descent.Values, Descend(sample, from, Deviance));

    public void KeepIfBetter(Sample sample, double[] minimum, double deviance)
    {
        bool tied = Math.Abs(deviance - Deviance) < TiedMargins * Margin(sample);
        RunnerUp = tied ? RunnerUp : Math.Min(RunnerUp, Math.Max(deviance, Deviance));

        // A curve can have equivalent parameters, as a sum of exponentials has. Keep those nearer to the plan.
        bool isImage = tied && Distance(values, minimum) > Apart * Apart;
        double[] planned = Space.Model.Values;
        if (isImage ? Distance(minimum, planned) < Distance(values, planned) : deviance < Deviance)
        {
            Deviance = deviance;
            minimum.AsSpan().CopyTo(values);
        }
    }

    /// <summary>Whether binary outcomes are separated, so that the best fit lies at infinity.</summary>
    public bool IsSeparated(Sample sample)
    {
        // Separation needs an arm without events, or a binary arm in which all respond.
        bool hasExtremeArm = sample.Adjusted is not null;
        for (int arm = 0; arm < sample.Points.Count; arm++)
        {
            hasExtremeArm |= sample.Entry(arm, 0) == 0 || (sample.Entry(arm, 0) == 1 && family is BinaryFamily);
        }

        if (!hasExtremeArm)
        {
            return false;
        }

        descent.Projection.Predictor.Set(values);
        return descent.Projection.Diverges(sample) || descent.Projection.RunsOffAtAnArm(sample);
    }

    /// <summary>Takes a fit that was found before as the present one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Resume(ReadOnlySpan<double> fitted, double deviance)
    {
        for (int k = 0; k < fitted.Length; k++)
        {
            values[k] = fitted[k];
        }

        Deviance = deviance;
    }

    /// <summary>At the present fit: deviance(position + d) ≈ deviance − 2 gᵀd + dᵀG d.</summary>
    public void Expand(Sample sample, Span<double> gradient, Span<double> curvature) =>
        descent.Expand(sample, values, gradient, curvature);

    /// <summary>A gain on the present fit that is too small to count.</summary>
    public double Margin(Sample sample) => Margin(sample, Deviance);

    /// <summary>A gain that is too small to count, on a fit of this deviance.</summary>
    public static double Margin(Sample sample, double deviance) =>
        double.IsFinite(deviance) ? NegligibleGain * (deviance + sample.Baseline) : 0;

    private double Descend(Sample sample, ReadOnlySpan<double> from, double toBeat)
    {
        double deviance = descent.Run(sample, from, toBeat);

        // A constraint only raises the deviance, so a fit that has already lost need not be brought inside.
        return range is null || deviance > toBeat + (TiedMargins * Margin(sample))
            ? deviance
            : range.Enforce(descent, sample, deviance);
    }

    private void Explore(Sample sample, LocalMinima minima)
    {
        minima.Find(sample, starts);
        for (int taken = 0; taken < MostDescents && starts.TakeNext(Deviance - Margin(sample)); taken++)
        {
            minima.GridSearch.Nodes.Get(starts.Taken.Node, starts.Taken.Offset, start);
            Challenge(sample, start);
        }

        RunnerUp = Math.Min(RunnerUp, starts.LeastLowerBound);
    }

    /// <summary>
    /// The squared distance in lengths of the axes. Squares keep like terms in the order that the plan has them in.
    /// </summary>
    private double Distance(double[] one, double[] other)
    {
        double distance = 0;
        for (int a = 0; a < Space.Axes.Length; a++)
        {
            int k = Space.Searched[a];
            double step = Space.Axes[a].Position(one[k]) - Space.Axes[a].Position(other[k]);
            distance += step * step;
        }

        return distance;
    }

    private void Sweep(Sample sample)
    {
        slices ??= [.. Nodes.Slices(Space).Select(nodes => new LocalMinima(GridSearch.For(Space, family, nodes)))];
        double before = double.PositiveInfinity;
        for (int round = 0; round < MostSweeps && Deviance < before - (SweepMargins * Margin(sample)); round++)
        {
            before = Deviance;
            foreach (LocalMinima slice in slices)
            {
                values.CopyTo(start, 0);
                slice.GridSearch.Nodes.PassThrough(start);
                slice.GridSearch.Forget();
                Explore(sample, slice);
            }
        }
    }

    /// <summary>
    /// A nearly step-like curve lies on a flat ridge, too narrow for the lattice, on which a descent stalls. So
    /// descents also start from flatter and steeper copies of the best fit.
    /// </summary>
    private void Rescale(Sample sample)
    {
        foreach (double factor in Steepnesses)
        {
            values.CopyTo(start, 0);
            foreach (int parameter in Space.Steepening)
            {
                start[parameter] *= factor;
            }

            Challenge(sample, start);
        }
    }

    /// <summary>
    /// The limits of a probability can make minima of their own, which the grid does not show. So descents that enforce
    /// the limits from their first step start from copies of the best fit, each moved along one axis.
    /// </summary>
    private void SearchAlongLimits(Sample sample, ProbabilityRange limits)
    {
        for (int a = 0; a < Space.Axes.Length; a++)
        {
            foreach (double position in Detours)
            {
                values.CopyTo(start, 0);
                start[Space.Searched[a]] = Space.Axes[a].Value(position);
                if (double.IsFinite(descent.Stand(sample, start)))
                {
                    KeepIfBetter(sample, descent.Values, limits.Confine(descent, sample));
                }
            }
        }
    }
}
