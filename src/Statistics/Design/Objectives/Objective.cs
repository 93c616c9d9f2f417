namespace DoseGrain.Statistics;

/// <summary>
/// ln φ as the solver sees it: a concave function of the design, with its derivative ψ(x) towards each dose and its
/// curvature. An objective holds its own workspace, and so serves one thread.
/// </summary>
/// <remarks>
/// Its members may be called in any order. It remembers what designs are added to (at first nothing) and the design
/// last evaluated, and sets its workspace up for them again if another call has used that in between.
/// </remarks>
internal abstract class Objective
{
    private readonly DesignMeasure keptEarlier = new();
    private readonly DesignMeasure keptDesign = new();
    private double keptRegularisation;
    private Workspace workspace;

    /// <summary>How far the workspace is set up.</summary>
    private enum Workspace
    {
        Stale,
        Begun,
        Evaluated,
    }

    /// <summary>Whether Newton's method can work on it with no regularisation.</summary>
    public virtual bool IsSmooth => true;

    /// <summary>
    /// The A for which ln φ(ν) ≤ A + ln ∫ψ dν holds for every design ν: the value last evaluated, or more where that is
    /// a soft minimum.
    /// </summary>
    public double Intercept { get; private set; } = double.NegativeInfinity;

    /// <summary>The T criteria within it.</summary>
    public virtual IEnumerable<Discrepancy> Discrepancies => [];

    /// <summary>The objectives that it is a weighted product of, whatever their weights: by default itself.</summary>
    public virtual IEnumerable<Objective> Factors => [this];

    /// <summary>Divides an exponent among the <see cref="Factors"/>, by their present weights.</summary>
    /// <returns>How many they are.</returns>
    public virtual int ShareOut(double exponent, Span<double> shares)
    {
        shares[0] = exponent;
        return 1;
    }

    /// <summary>Makes a grid fine enough for its curves.</summary>
    public abstract void Refine(DoseGrid grid);

    /// <summary>Forgets what <see cref="Extend"/> found, so that no solution depends on an earlier one.</summary>
    public void Forget()
    {
        ForgetCore();
        Invalidate();
    }

    /// <summary>Turns to a slower but surer way of working, until it is told to <see cref="Forget"/>.</summary>
    /// <returns>Whether it has one.</returns>
    public bool Harden()
    {
        Invalidate();
        return HardenCore();
    }

    /// <summary>Sets what every design is added to.</summary>
    /// <param name="earlier">The earlier stages, weighted relative to the new one.</param>
    /// <param name="regularisation">
    /// The weight of a reference design that keeps singular designs regular, and the width of soft minima.
    /// </param>
    public void Begin(DesignMeasure earlier, double regularisation)
    {
        keptEarlier.CopyFrom(earlier);
        keptRegularisation = regularisation;
        Invalidate();
    }

    /// <summary>The value at a design, or −∞. Derivatives refer to the design last evaluated.</summary>
    public double Evaluate(DesignMeasure design)
    {
        keptDesign.CopyFrom(design);
        return EvaluateKept();
    }

    /// <summary>Adds a multiple of ψ at the doses to a sum.</summary>
    public void AddSensitivity(ReadOnlySpan<Lanes> doses, double scale, Span<Lanes> sum)
    {
        EnsureEvaluated();
        AddSensitivityCore(doses, scale, sum);
    }

    /// <summary>Adds a multiple of the curvature to the system, and of ψ at the system's doses to a sum.</summary>
    public void Expand(NewtonSystem system, double scale, Span<Lanes> sum)
    {
        EnsureEvaluated();
        ExpandCore(system, scale, sum);
    }

    /// <summary>Searches globally for what the local evaluation of the last design may have missed.</summary>
    /// <returns>Whether it found any, and so changed.</returns>
    public bool Extend()
    {
        EnsureEvaluated();
        bool changed = ExtendCore();
        workspace = changed ? Workspace.Begun : workspace;
        return changed;
    }

    /// <summary>ln φ of a whole design, singular or not, with no earlier stages and no regularisation.</summary>
    public double Exact(DesignMeasure design)
    {
        Invalidate();
        return ExactCore(design);
    }

    /// <summary>Takes note that the workspace has been put to another use, or that the curves have changed.</summary>
    protected void Invalidate() => workspace = Workspace.Stale;

    protected virtual void ForgetCore()
    {
    }

    protected virtual bool HardenCore() => false;

    protected abstract void BeginCore(DesignMeasure earlier, double regularisation);

    protected abstract (double Value, double Intercept) EvaluateCore(DesignMeasure design);

    protected abstract void AddSensitivityCore(ReadOnlySpan<Lanes> doses, double scale, Span<Lanes> sum);

    protected abstract void ExpandCore(NewtonSystem system, double scale, Span<Lanes> sum);

    protected virtual bool ExtendCore() => false;

    protected abstract double ExactCore(DesignMeasure design);

    private void EnsureEvaluated()
    {
        if (workspace != Workspace.Evaluated)
        {
            _ = EvaluateKept();
        }
    }

    private double EvaluateKept()
    {
        if (workspace == Workspace.Stale)
        {
            BeginCore(keptEarlier, keptRegularisation);
        }

        (double value, Intercept) = EvaluateCore(keptDesign);
        workspace = Workspace.Evaluated;
        return value;
    }
}
