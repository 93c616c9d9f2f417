using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// The T criterion: the deviance of the best-fitting rival from the model. Each local best fit that has ever been the
/// global one is followed as a branch, because an optimal design often makes two of them tie. Where the best fits form
/// a whole ridge, branches slide about on it; they are then frozen, as the cuts of a cutting-plane method.
/// </summary>
/// <param name="key">The study key of its criterion.</param>
internal sealed class Discrepancy(Jacobian truth, Fitter fitter, DoseGrid scratch, string key) : Objective
{
    private const int MostBranches = 12;
    private const int MostCuts = 150;

    /// <summary>
    /// A global fit starts a new branch if it lowers ln T by more than this. Cuts cost more, so their slack is a share
    /// of the regularisation, and at least an amount too small to affect a certificate.
    /// </summary>
    private const double BranchSlack = 1e-9;
    private const double CutSlackShare = 0.3;
    private const double LeastCutSlack = 1e-7;

    /// <summary>The number of recent cuts from which a local fit is started, beside the global fit.</summary>
    private const int LatestCuts = 4;

    private readonly SoftMinimum branches = new([], []);
    private readonly DesignMeasure earlier = new();
    private readonly DesignMeasure pooled = new();
    private readonly Sample sample = new(truth.Family);
    private int used;
    private bool frozen;
    private double slack;

    public string Key => key;

    /// <summary>Holds the rival's best fit after <see cref="Objective.Exact"/>.</summary>
    public Fitter Fitter => fitter;

    /// <summary>The model's expected outcomes at the last design.</summary>
    public Sample Sample => sample;

    public override IEnumerable<Discrepancy> Discrepancies => [this];

    /// <summary>Whether any design tells the rival from the model.</summary>
    public bool IsPositive()
    {
        scratch.Reset();
        return scratch.Refine(truth) && double.IsFinite(Exact(scratch.Points));
    }

    public override void Refine(DoseGrid grid) => grid.Refine(truth);

    protected override void ForgetCore()
    {
        used = 0;
        frozen = false;
        CollectionsMarshal.AsSpan(branches.Weights).Clear();
    }

    protected override bool HardenCore()
    {
        Forget();
        return frozen = true;
    }

    protected override void BeginCore(DesignMeasure earlier, double regularisation)
    {
        slack = frozen ? Math.Max(CutSlackShare * regularisation, LeastCutSlack) : BranchSlack;
        this.earlier.CopyFrom(earlier);
        if (regularisation > 0)
        {
            // The reference design keeps T positive where some rival passes through every point of the design.
            scratch.Reset();
            _ = scratch.Refine(truth);
            this.earlier.Pool(scratch.Points, regularisation / scratch.Points.Count);
        }

        branches.Begin(earlier, regularisation);
    }

    protected override (double Value, double Intercept) EvaluateCore(DesignMeasure design)
    {
        Observe(earlier, design);
        if (used == 0 && double.IsFinite(FitGlobally()))
        {
            AddBranch();
        }

        return used == 0
            ? (double.NegativeInfinity, double.NegativeInfinity)
            : (branches.Evaluate(design), branches.Intercept);
    }

    protected override void AddSensitivityCore(ReadOnlySpan<Lanes> doses, double scale, Span<Lanes> sum) =>
        branches.AddSensitivity(doses, scale, sum);

    protected override void ExpandCore(NewtonSystem system, double scale, Span<Lanes> sum) =>
        branches.Expand(system, scale, sum);

    protected override bool ExtendCore()
    {
        double followed = double.PositiveInfinity;
        for (int k = 0; k < used; k++)
        {
            followed = Math.Min(followed, branches.Members[k].Intercept);
        }

        bool missed = FitGlobally() < followed - slack;
        if (missed)
        {
            AddBranch();
        }

        return missed;
    }

    protected override double ExactCore(DesignMeasure design)
    {
        Observe(DesignMeasure.None, design);
        return FitGlobally();
    }

    private void Observe(DesignMeasure before, DesignMeasure design)
    {
        pooled.CopyFrom(before);
        pooled.Pool(design, 1);
        sample.Expect(pooled, truth.Predictor);
    }

    private double FitGlobally()
    {
        fitter.Fit(sample);
        for (int k = frozen ? Math.Max(used - LatestCuts, 0) : 0; k < used; k++)
        {
            fitter.Challenge(sample, ((RivalBranch)branches.Members[k]).Values);
        }

        return RivalBranch.LogOf(fitter.Deviance, sample);
    }

    /// <summary>Follows the fitter's solution, in place of the worst branch if there are too many.</summary>
    private void AddBranch()
    {
        bool full = used == (frozen ? MostCuts : MostBranches);
        int slot = full ? 0 : used++;
        for (int k = 1; full && k < used; k++)
        {
            slot = branches.Members[k].Intercept > branches.Members[slot].Intercept ? k : slot;
        }

        if (slot == branches.Members.Count)
        {
            branches.Members.Add(new RivalBranch(truth, fitter, sample));
            branches.Weights.Add(0);
        }

        ((RivalBranch)branches.Members[slot]).Start(fitter.Values, frozen);
        branches.Weights[slot] = 1;
    }
}
