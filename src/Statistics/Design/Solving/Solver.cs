namespace DoseGrain.Statistics;

/// <summary>
/// The one solver for every criterion (after Yang, Biedermann and Tang 2013): Newton steps on a few points, and new
/// points from the peaks of ψ. Singular optima and minima are approached through a sequence of ever less regularised
/// problems. Each of those proves an upper bound for the true problem, since φ(ν) ≤ φ(μ) ∫ψ_μ dν for any μ.
/// </summary>
internal sealed class Solver
{
    /// <summary>A larger loss is too near the threshold of a certificate, so the surer method is tried.</summary>
    private const double Unproved = 6e-6;

    /// <summary>
    /// The evaluations allowed in one simulated trial, so that no trial holds up a campaign. A few trials in ten
    /// thousand reach the limit, as with a T criterion whose rival nearly matches the curve.
    /// </summary>
    public const long TrialWorkLimit = 2000;

    /// <summary>A round's scan and global search cost about as much as this many evaluations.</summary>
    private const int RoundCost = 4;

    /// <summary>Values of ln φ this near to each other differ by rounding.</summary>
    public const double Tie = 1e-13;

    /// <summary>A round that gains less than this is a stall.</summary>
    private const double LeastGain = 1e-14;

    /// <summary>Below this loss, the solver stops once a smaller regularisation fails to halve the loss.</summary>
    private const double MayStall = 1e-6;

    /// <summary>
    /// The most rounds from a warm start; at each regularisation; and after <see cref="Objective.Harden"/>, when each
    /// round adds one cut.
    /// </summary>
    private const int WarmRounds = 12;
    private const int UsualRounds = 30;
    private const int HardenedRounds = 300;

    /// <summary>A round takes at most so many Newton steps, and then adds at most so many peaks of ψ.</summary>
    private const int StepsPerRound = 40;
    private const int NewPoints = 6;

    /// <summary>The points of the even starting design, where designs do not list all levels.</summary>
    private const int FirstPoints = 16;

    /// <summary>A polish starts near its optimum, and so needs few steps for its many digits.</summary>
    private const double PolishTolerance = 1e-10;
    private const int PolishSteps = 20;

    private static readonly double[] Regularisations = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10, 1e-12];

    private readonly ShareBounds bounds;
    private readonly NewtonAscent ascent;
    private readonly PeakScan scan;
    private readonly bool listsAllLevels;
    private readonly DesignMeasure best = new();
    private readonly DesignMeasure pooled = new();
    private readonly DesignMeasure upperBoundDesign = new();
    private double upperBoundRegularisation;

    /// <param name="fine">True for a plan, false for a simulated trial.</param>
    public Solver(DoseRegion region, bool fine)
    {
        Grid = new DoseGrid(region, fine);
        bounds = new ShareBounds(region);
        listsAllLevels = bounds.Any || region.Levels?.Count <= DoseGrid.FewLevels;
        ascent = new NewtonAscent(Grid, bounds, listsAllLevels, reach: fine ? 8 : 1.5);
        scan = new PeakScan(Grid);
    }

    public DoseGrid Grid { get; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The evaluations of the objective after which a solve returns its best design so far.</summary>
    public long WorkLimit { get; init; } = long.MaxValue;

    public bool ReachedLimit => ascent.Allowance <= 0;

    /// <summary>Called after every round with the lower bound on the design's efficiency.</summary>
    public Action<double>? Progress { get; set; }

    /// <summary>Maximises φ(earlier + design) over designs whose weights sum to 1.</summary>
    /// <param name="design">
    /// A start from this solver, or empty. Receives the solution, perhaps with empty points.
    /// </param>
    /// <param name="tolerance">The loss of efficiency at which to stop.</param>
    public Solution Solve(Objective objective, DesignMeasure earlier, DesignMeasure design, double tolerance)
    {
        ascent.Allowance = WorkLimit;
        objective.Forget();
        if (!Grid.IsDiscrete)
        {
            Grid.Reset();
            objective.Refine(Grid);
        }

        Solution solution = Solution.None;
        if (design.Count > 0 && objective.IsSmooth)
        {
            Complete(design);
            solution = Attempt(objective, earlier, design, (0, tolerance, WarmRounds), solution);
            if (solution.Loss <= tolerance)
            {
                return solution;
            }
        }

        solution = Regularise(objective, earlier, design, tolerance, solution, UsualRounds);
        if (solution.Loss > Math.Max(tolerance, Unproved) && !ReachedLimit && objective.Harden())
        {
            double enough = Math.Max(tolerance, Unproved / 2);
            solution = Regularise(objective, earlier, design, enough, solution, HardenedRounds);
        }

        design.CopyFrom(double.IsFinite(solution.Value) ? best : design);
        return solution;
    }

    /// <summary>Lists the levels that a start leaves out, where the solver keeps them all.</summary>
    public void Complete(DesignMeasure design)
    {
        if (listsAllLevels && design.Count < Grid.Points.Count)
        {
            design.Pool(Grid.Points, 0);
        }
    }

    /// <summary>Improves a design that is nearly optimal, on the points that it has.</summary>
    /// <param name="soft">Whether the design may be singular, or the objective is a minimum.</param>
    public void Polish(Objective objective, DesignMeasure earlier, DesignMeasure design, bool soft)
    {
        foreach (double regularisation in soft ? Regularisations.AsSpan(^5) : [0])
        {
            objective.Begin(earlier, regularisation);
            _ = ascent.Run(objective, design, PolishTolerance, PolishSteps);
        }
    }

    /// <summary>ln φ(earlier + design).</summary>
    public double ValueOf(Objective objective, DesignMeasure earlier, DesignMeasure design)
    {
        pooled.SetChoice(earlier, design);
        return objective.Exact(pooled);
    }

    /// <summary>The ψ that proved the last upper bound, scaled so that its mean over the new stage is 1.</summary>
    /// <param name="design">A design whose doses are added to the curve's grid.</param>
    public SensitivityCurve Sensitivity(Objective objective, DesignMeasure earlier, DesignMeasure design)
    {
        DesignMeasure doses = Grid.Points.Scaled();
        doses.Pool(design, 1);
        objective.Begin(earlier, upperBoundRegularisation);
        _ = ascent.Run(objective, upperBoundDesign, 0, steps: 0);
        var psi = new LaneArray(doses.Vectors);
        objective.AddSensitivity(doses.DoseLanes, 1 / ascent.MeanSensitivity, psi.Slice(0, doses.Vectors));
        return new SensitivityCurve(
            [.. doses.Doses.ToArray().Select(DoseLine.Shown)],
            psi.Scalars[..doses.Count].ToArray());
    }

    /// <summary>Starts from an even design, and lowers the regularisation for as long as that gains.</summary>
    private Solution Regularise(
        Objective objective,
        DesignMeasure earlier,
        DesignMeasure design,
        double tolerance,
        Solution sofar,
        int rounds)
    {
        Spread(design);
        foreach (double regularisation in Regularisations)
        {
            double before = sofar.Loss;
            sofar = Attempt(objective, earlier, design, (regularisation, tolerance, rounds), sofar);
            bool stalled = sofar.Loss < MayStall && sofar.Loss > 0.5 * before;
            if (sofar.Loss <= tolerance || stalled || ReachedLimit || double.IsPositiveInfinity(sofar.UpperBound))
            {
                break;
            }
        }

        return sofar;
    }

    private void Spread(DesignMeasure design)
    {
        ReadOnlySpan<double> doses = Grid.Points.Doses;
        int count = listsAllLevels ? doses.Length : Math.Min(doses.Length, FirstPoints);
        design.Clear();
        for (int i = 0; i < count; i++)
        {
            design.Add(doses[(int)((long)i * (doses.Length - 1) / (count - 1))], 0);
        }

        bounds.Center(design.Weights);
    }

    /// <summary>Solves at one regularisation, and keeps the better design and the lower upper bound.</summary>
    private Solution Attempt(
        Objective objective,
        DesignMeasure earlier,
        DesignMeasure design,
        (double Regularisation, double Tolerance, int Rounds) effort,
        Solution sofar)
    {
        (double regularisation, double tolerance, int rounds) = effort;
        objective.Begin(earlier, regularisation);
        double gap = Climb(objective, design, Math.Max(0.5 * tolerance, 0.1 * regularisation), rounds);
        double upperBound = objective.Intercept + Math.Log(1 + Math.Max(gap, 0));
        if (!double.IsFinite(upperBound))
        {
            return sofar;
        }

        if (upperBound < sofar.UpperBound)
        {
            upperBoundDesign.CopyFrom(design);
            upperBoundRegularisation = regularisation;
        }

        double value = regularisation == 0 && gap < tolerance ? ascent.Value : ValueOf(objective, earlier, design);
        if (value >= sofar.Value - Tie)
        {
            best.CopyFrom(design);
            return new Solution(value, Math.Min(upperBound, sofar.UpperBound));
        }

        return sofar with { UpperBound = Math.Min(upperBound, sofar.UpperBound) };
    }

    /// <returns>How far the best feasible direction's mean ψ exceeds the design's; NaN without information.</returns>
    private double Climb(Objective objective, DesignMeasure design, double tolerance, int rounds)
    {
        double previous = double.NegativeInfinity;
        for (int round = 0, stalls = 0; ; round++)
        {
            Cancellation.ThrowIfCancellationRequested();
            if (!ascent.Run(objective, design, tolerance, StepsPerRound))
            {
                return double.NaN;
            }

            double gap = listsAllLevels
                ? ascent.Gap
                : Math.Max(ascent.Gap, scan.Run(objective, ascent.MeanSensitivity, tolerance) - ascent.MeanSensitivity);
            stalls = ascent.Value > previous + LeastGain ? 0 : stalls + 1;
            previous = ascent.Value;
            ascent.Allowance -= RoundCost;
            Progress?.Invoke(1 / (1 + Math.Max(gap, 0)));
            if (round == rounds || ReachedLimit)
            {
                // No global search has confirmed this round's value, so it must not pass for converged.
                return Math.Max(gap, 2 * tolerance);
            }

            if (objective.Extend())
            {
                previous = double.NegativeInfinity;
            }
            else if (gap <= tolerance || stalls == 2)
            {
                return gap;
            }
            else if (!listsAllLevels)
            {
                scan.Offer(design, gap, NewPoints);
            }
        }
    }
}
