namespace DoseGrain.Statistics;

/// <summary>
/// ln φ as the solver sees it: a concave function of the design, with its derivative ψ(x) towards each dose and its
/// curvature. An objective holds its own workspace, and so serves one thread.
/// </summary>
internal abstract class Objective
{
    /// <summary>Whether Newton's method can work on it with no regularisation.</summary>
    public virtual bool IsSmooth => true;

    /// <summary>
    /// The A for which ln φ(ν) ≤ A + ln ∫ψ dν holds for every design ν: the value last evaluated, or more where that is
    /// a soft minimum.
    /// </summary>
    public double Intercept { get; protected set; }

    /// <summary>The T criteria within it.</summary>
    public virtual IEnumerable<Discrepancy> Discrepancies => [];

    /// <summary>Makes a grid fine enough for its curves.</summary>
    public abstract void Refine(DoseGrid grid);

    /// <summary>Forgets what <see cref="Extend"/> found, so that no solution depends on an earlier one.</summary>
    public virtual void Forget()
    {
    }

    /// <summary>Sets what every design is added to.</summary>
    /// <param name="earlier">The earlier stages, weighted relative to the new one.</param>
    /// <param name="regularisation">
    /// The weight of a reference design that keeps singular designs regular, and the width of soft minima.
    /// </param>
    public abstract void Begin(DesignMeasure earlier, double regularisation);

    /// <summary>The value at a design, or −∞. The members below refer to the design last evaluated.</summary>
    public abstract double Evaluate(DesignMeasure design);

    /// <summary>Adds a multiple of ψ at the doses to a sum.</summary>
    public abstract void AddSensitivity(ReadOnlySpan<Lanes> doses, double scale, Span<Lanes> sum);

    /// <summary>Adds a multiple of the curvature to the system, and of ψ at the system's doses to a sum.</summary>
    public abstract void Expand(NewtonSystem system, double scale, Span<Lanes> sum);

    /// <summary>Searches globally for what a local evaluation may have missed.</summary>
    /// <returns>Whether it found any, and so changed.</returns>
    public virtual bool Extend(DesignMeasure design) => false;

    /// <summary>Turns to a slower but surer way of working, until it is told to <see cref="Forget"/>.</summary>
    /// <returns>Whether it has one.</returns>
    public virtual bool Harden() => false;

    /// <summary>
    /// ln φ of a whole design, singular or not, with no regularisation. It ends what <see cref="Begin"/> began.
    /// </summary>
    public abstract double Exact(DesignMeasure design);
}
