namespace DoseGrain.Statistics;

/// <summary><see cref="VariableProjection"/> with one sample in each lane.</summary>
/// <param name="enough">The <see cref="VariableProjection.SettledShare"/>.</param>
internal abstract class BatchProjection(FitSpace space, BatchSample sample, double enough)
{
    /// <summary>More passes than this mean separated outcomes, or that rounding prevents convergence.</summary>
    private const int MostPasses = 10;

    private Lanes passes;
    private Lanes previous;

    public BatchSample Sample => sample;

    public Span<Lanes> Values => Predictor.ByLane;

    /// <summary>After a pass: the lanes whose linear parameters are the best for their searched ones.</summary>
    public Lanes Settled { get; protected set; }

    /// <summary>After a pass: the lanes that must be left to the general <see cref="Descent"/>.</summary>
    public Lanes Lost { get; protected set; }

    /// <summary>After a pass: the profile deviance of the lanes that have settled.</summary>
    public Lanes Deviance { get; protected set; }

    /// <summary>
    /// A bit for each lane whose sample was entered with a fit's linear parameters, and needs no first guess.
    /// </summary>
    public uint Resumed { get; set; }

    protected Predictor Predictor { get; } = new(space.Model);

    /// <summary>Takes a step in the linear parameters.</summary>
    /// <param name="entering">The lanes that have a new sample. Their linear parameters are 0, or a fit's.</param>
    /// <param name="slack">The predicted decrease up to which a last step is accepted unchecked.</param>
    public abstract void Pass(Lanes entering, Lanes slack);

    /// <inheritdoc cref="VariableProjection.Expand"/>
    /// <param name="curvature">Gets the lower triangle.</param>
    public abstract void Expand(Span<Lanes> gradient, Span<Lanes> curvature, Span<Lanes> drift);

    /// <summary>The entering lanes whose linear parameters need a first guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Lanes Fresh(Lanes entering) => entering.Unless(LaneMask.Of(Resumed));

    /// <summary>Finds which lanes have settled or are lost, after a Newton step in the linear parameters.</summary>
    /// <param name="deviance">Before the step.</param>
    /// <param name="explained">The fall that the step predicts.</param>
    /// <param name="approximated">The lanes whose step was linearised at their data.</param>
    [MethodImpl(Kernel.Options)]
    protected void Judge(Lanes deviance, Lanes explained, Lanes slack, Lanes entering, Lanes approximated)
    {
        Lanes first = Settled | entering;
        Lanes allowed = LaneMath.MultiplyAdd(Lanes.Of(enough), deviance + Sample.Baseline, slack.Unless(entering));
        Lanes improved = deviance < first.Choose(Lanes.Of(double.PositiveInfinity), previous);
        passes = Lanes.One + passes.Unless(first);
        previous = approximated.Choose(Lanes.Of(double.PositiveInfinity), deviance);
        Settled = (improved & (explained < allowed)).Unless(approximated);
        Lost = (~improved | (passes > MostPasses)).Unless(Settled);
        Deviance = deviance - explained;
    }
}
