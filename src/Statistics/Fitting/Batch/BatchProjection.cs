namespace DoseGrain.Statistics;

/// <summary><see cref="VariableProjection"/> with one sample in each lane.</summary>
internal abstract class BatchProjection(FitSpace space, BatchSample sample)
{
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
}
