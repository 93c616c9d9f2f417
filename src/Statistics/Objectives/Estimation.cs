namespace DoseGrain.Statistics;

/// <summary>All aims that rest on the information matrix of one model, which they share.</summary>
/// <param name="scratch">A grid to build the reference design on.</param>
internal sealed class Estimation(Jacobian jacobian, Interest[] interests, DoseGrid scratch) : Objective
{
    /// <summary>The reference weight that stands in for a generalised inverse.</summary>
    private const double Trace = 1e-13;

    /// <summary>
    /// A grid is scanned this many vectors at a time, so that a prior's many nodes keep small buffers.
    /// </summary>
    private const int Batch = 4;

    private readonly InformationMatrix matrix = new(jacobian);
    private LaneArray sensitivity;
    private Obstacle? referenceObstacle;
    private bool usable;

    /// <summary>Takes note that the parameters have changed.</summary>
    public void Restart()
    {
        referenceObstacle = null;
        matrix.Forget();
    }

    /// <summary>
    /// Builds the reference design, an even spread over the doses, if it can identify the parameters.
    /// </summary>
    public Obstacle Examine() => referenceObstacle ??= BuildReference();

    public override void Refine(DoseGrid grid) => grid.Refine(jacobian);

    public override void Begin(Points earlier, double softness)
    {
        usable = softness == 0 || Examine() == Obstacle.None;
        matrix.Begin(earlier, usable ? softness : 0);
    }

    public override double Evaluate(Points design)
    {
        double value = usable && matrix.Factor(design) ? 0 : double.NaN;
        for (int i = 0; i < interests.Length && !double.IsNaN(value); i++)
        {
            value += interests[i].Evaluate(matrix);
        }

        return Anchor = double.IsFinite(value) ? value : double.NegativeInfinity;
    }

    public override void AddSensitivity(ReadOnlySpan<Lanes> doses, double scale, Span<Lanes> sum)
    {
        for (int from = 0; from < doses.Length; from += Batch)
        {
            int length = Math.Min(Batch, doses.Length - from);
            Span<Lanes> z = matrix.Standardize(doses.Slice(from, length));
            foreach (Interest interest in interests)
            {
                interest.AddSensitivity(z, scale, sum.Slice(from, length));
            }
        }
    }

    public override void Expand(NewtonSystem system, double scale, Span<Lanes> sum)
    {
        Span<Lanes> z = matrix.Standardize(system.Doses);
        foreach (Interest interest in interests)
        {
            interest.Expand(z, system, scale, sum);
        }
    }

    /// <summary>
    /// A singular design is worth its value with a trace of the reference, unless that trace matters. So is one that is
    /// regular only by twin doses or the far tail of a curve, whose own value would turn on its last digits.
    /// </summary>
    public override double Exact(Points design)
    {
        bool hasReference = Examine() == Obstacle.None;
        Begin(Points.None, 0);
        double plain = Evaluate(design);
        if (!hasReference || (double.IsFinite(plain) && matrix.Exceeds(1e-6 * design.Total)))
        {
            return plain;
        }

        Begin(Points.None, Trace * design.Total);
        double traced = Evaluate(design);
        for (int i = 0; i < interests.Length && double.IsFinite(traced); i++)
        {
            traced = OwnShare(interests[i], design) > 0.99 ? traced : double.NegativeInfinity;
        }

        return Math.Max(plain, traced);
    }

    private double OwnShare(Interest interest, Points design)
    {
        LaneArray.Reserve(ref sensitivity, design.Vectors);
        Span<Lanes> psi = sensitivity.Slice(0, design.Vectors);
        psi.Clear();
        interest.AddSensitivity(matrix.Standardize(design.DoseLanes), 1 / interest.Weight, psi);
        return LaneMath.Dot(psi, design.WeightLanes);
    }

    private Obstacle BuildReference()
    {
        scratch.Reset();
        if (!scratch.Refine(jacobian))
        {
            return Obstacle.NotFinite;
        }

        if (jacobian.Family is IdentityFamily && IdentityFamily.IsCertain(jacobian.Predictor, scratch.Points))
        {
            return Obstacle.CertainOutcome;
        }

        matrix.Begin(Points.None, 0);
        if (!matrix.Factor(scratch.Points) || !matrix.Triangle.IsIndependent(1e-18))
        {
            return Obstacle.Unidentifiable;
        }

        matrix.KeepAsReference(1.0 / scratch.Points.Count);
        return Obstacle.None;
    }
}
