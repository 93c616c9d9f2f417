namespace DoseGrain.Statistics;

/// <summary>
/// The posterior of the arms' effects, given estimates that are normal with a known covariance. Given a candidate's
/// shape everything is normal, so a quadrature over the shape's parameters makes it a normal mixture. The quadrature
/// halves its cells wherever the posterior, or a probability that is asked for, needs more nodes. Effects are positive
/// in the direction of benefit.
/// </summary>
/// <remarks>
/// It is not thread-safe, and allocates no memory once its pool of cells has grown. A result depends on the calls since
/// the last <see cref="Update"/>, within the tolerance, and on no earlier call.
/// </remarks>
internal sealed class Posterior
{
    /// <summary>The estimated error that a probability may keep. The true error is usually far smaller.</summary>
    private const double Tolerance = 3e-4;

    /// <summary>The estimated error of the cells' shares at which probabilities can be asked for.</summary>
    private const double RoughTolerance = 0.03;

    /// <summary>What the true error of those shares is taken to stay below. It is seldom a tenth of this.</summary>
    private const double ShareMargin = 0.01;

    /// <summary>A probability this many estimated errors from a threshold is on the side that it seems to be.</summary>
    private const double SafeErrors = 5;

    /// <summary>The estimated error beyond which a quadrature that ran out of memory counts as inaccurate.</summary>
    private const double GreatestError = 2e-3;

    /// <summary>A cell with less posterior probability than this, or a peak that could hide less, is ignored.</summary>
    private const double NegligibleShare = 1e-7;

    /// <summary>A round of halving takes the cells that have at least this share of the worst cell's error.</summary>
    private const double ShareOfWorst = 0.25;

    /// <summary>The vectors that the cells in use may hold: 256 MB.</summary>
    private const long MostVectors = 1 << 22;

    /// <summary>The halvings that find a credible limit to about a millionth of a standard deviation.</summary>
    private const int LimitSteps = 30;

    /// <summary>The least credible limit that is told from 0, in standard deviations.</summary>
    private const double LeastEffect = 1e-40;

    private static readonly double LogNegligible = Math.Log(NegligibleShare);

    private readonly ArmEvidence evidence;
    private readonly ShapeCell[] roots;
    private readonly List<ShapeCell> cells = [];
    private readonly CellPool pool;
    private double logTotal;
    private long vectors;

    public Posterior(CurvePrior prior)
    {
        Prior = prior;
        evidence = new ArmEvidence(prior);
        roots = RootCells.Of(prior);
        pool = new CellPool(prior);
    }

    public CurvePrior Prior { get; }

    /// <summary>The row that stands for the largest effect among the arms.</summary>
    public int Largest => Prior.Doses.Count;

    /// <summary>Whether every result since the last <see cref="Update"/> has reached its accuracy.</summary>
    public bool IsAccurate { get; private set; }

    /// <inheritdoc cref="ArmEvidence.Control"/>
    public (double Mean, double Variance) Control => evidence.Control;

    /// <returns>Whether there is a posterior: the estimates need a positive definite covariance.</returns>
    public bool Update(ArmEstimates estimates)
    {
        IsAccurate = true;
        bool exists = evidence.Update(estimates);
        if (exists)
        {
            Restart();
        }

        return exists;
    }

    /// <summary>The probability that the effect in a row exceeds a value.</summary>
    /// <param name="thresholds">
    /// If there are any, the result is only as accurate as is needed to tell on which side of each it lies.
    /// </param>
    public double Exceeds(int row, double value, params ReadOnlySpan<double> thresholds)
    {
        if (FindTails(row, value, thresholds) is { } rough)
        {
            return rough;
        }

        while (true)
        {
            double tail = 0;
            foreach (ShapeCell cell in cells)
            {
                tail += cell.Share * cell.Tail;
            }

            if (!Refine(Math.Max(Tolerance, Distance(tail, thresholds) / SafeErrors), (row, value, tail)))
            {
                return Math.Clamp(tail, 0, 1);
            }
        }
    }

    /// <summary>
    /// Makes the mixture's weights as accurate as a probability, for results that rest on them alone.
    /// </summary>
    public void Sharpen() => RefineShares(Tolerance);

    public double MeanOf(int row)
    {
        double mean = 0;
        foreach (ShapeCell cell in cells)
        {
            mean += cell.Share * cell.MomentsOf(row, 0).First;
        }

        return mean;
    }

    /// <summary>The effect in a row, with its equal-tailed credible interval.</summary>
    public PosteriorEffect Describe(int row, double level)
    {
        // The cells that one effect's limits need are of no use for another's.
        Restart();
        Sharpen();
        double mean = MeanOf(row);
        double sd = Math.Sqrt(cells.Sum(cell => cell.Share * cell.MomentsOf(row, mean).Second));
        double outside = (1 - level) / 2;

        // By Chebyshev's inequality, both limits lie within this distance of the mean.
        double reach = 1.1 * sd / Math.Sqrt(outside);
        double Limit(double tail)
        {
            // Bisection needs only the side on which a probability lies, and so few nodes until its last steps.
            // Steep shapes pile a low dose's effect up at 0, so the scale is logarithmic on both sides of 0.
            double unit = LeastEffect * sd;
            (double low, double high) = (Math.Asinh((mean - reach) / unit), Math.Asinh((mean + reach) / unit));
            for (int step = 0; step < LimitSteps; step++)
            {
                double middle = (low + high) / 2;
                (low, high) = Exceeds(row, unit * Math.Sinh(middle), tail) > tail ? (middle, high) : (low, middle);
            }

            return unit * Math.Sinh((low + high) / 2);
        }

        return sd > 0 ? new(mean, sd, Limit(1 - outside), Limit(outside)) : new(mean, sd, mean, mean);
    }

    public double ProbabilityOf(int candidate) =>
        Math.Min(cells.Where(cell => cell.Candidate == candidate).Sum(cell => cell.Share), 1);

    /// <summary>The posterior weight of one part of the control's prior.</summary>
    public double WeightOf(int part) => cells.Sum(cell => cell.Share * cell.WeightOf(part));

    /// <summary>How far a probability lies from the nearest threshold; 0 if there is none.</summary>
    private static double Distance(double probability, ReadOnlySpan<double> thresholds)
    {
        double distance = thresholds.IsEmpty ? 0 : 1;
        foreach (double threshold in thresholds)
        {
            distance = double.MinNative(distance, Math.Abs(probability - threshold));
        }

        return distance;
    }

    /// <summary>
    /// Finds the cells' tails, until the cells that are left cannot carry their sum past a threshold.
    /// </summary>
    /// <returns>A probability on the right side of each threshold, if that spared any cell.</returns>
    private double? FindTails(int row, double value, ReadOnlySpan<double> thresholds)
    {
        (double sum, double left, double error) = (0, 1, 0);
        foreach (ShapeCell cell in cells)
        {
            if (Distance(sum + (left / 2), thresholds) > (left / 2) + (SafeErrors * error) + ShareMargin)
            {
                return sum + (left / 2);
            }

            if (cell.Share > NegligibleShare / cells.Count)
            {
                cell.FindTail(row, value);
                (sum, error) = (sum + (cell.Share * cell.Tail), error + cell.ErrorOf(cell.Tail, out _));
            }
            else
            {
                cell.SkipTail();
            }

            left -= cell.Share;
        }

        return null;
    }

    /// <summary>
    /// Starts again from the root cells, without those whose prior is too small for any data to matter.
    /// </summary>
    private void Restart()
    {
        foreach (ShapeCell cell in cells)
        {
            pool.Release(cell);
        }

        cells.Clear();
        vectors = 0;
        double greatest = double.NegativeInfinity;
        for (int i = 0; i < roots.Length && roots[i].LogBound > greatest + LogNegligible; i++)
        {
            roots[i].Update(evidence);
            cells.Add(roots[i]);
            greatest = Math.Max(greatest, roots[i].LogMass);
        }

        FindShares();
        RefineShares(RoughTolerance);

        // The cells that settle most for their work come first.
        cells.Sort(static (one, other) => (other.Share / other.Size).CompareTo(one.Share / one.Size));
    }

    private void RefineShares(double tolerance)
    {
        bool changed = true;
        while (changed)
        {
            changed = ExposePeaks() || Refine(tolerance, null);
        }
    }

    /// <summary>Halves each cell that could hide a peak of some weight between its nodes.</summary>
    /// <returns>Whether there was one.</returns>
    private bool ExposePeaks()
    {
        int before = cells.Count;
        for (int i = 0; i < before; i++)
        {
            if (cells[i].LogHiddenMass > logTotal + LogNegligible)
            {
                IsAccurate &= Split(i, cells[i].SteepestAxis, null);
            }
        }

        return FindSharesIfGrown(before);
    }

    /// <summary>Halves the worst cells, if the estimated error of a tail or else of the shares is too large.</summary>
    /// <returns>Whether any cell was halved.</returns>
    private bool Refine(double tolerance, (int Row, double Value, double Probability)? tail)
    {
        (double sum, double worst) = (0, 0);
        foreach (ShapeCell cell in cells)
        {
            double error = cell.ErrorOf(tail?.Probability, out _);
            (sum, worst) = (sum + error, Math.Max(worst, error));
        }

        int before = cells.Count;
        for (int i = 0; sum > tolerance && i < before; i++)
        {
            if (cells[i].ErrorOf(tail?.Probability, out int axis) >= ShareOfWorst * worst)
            {
                IsAccurate &= Split(i, axis, tail) || sum < GreatestError;
            }
        }

        return FindSharesIfGrown(before);
    }

    /// <summary>Puts a cell's lower half in its place, and its upper half at the end.</summary>
    /// <returns>False if there is no room for another cell.</returns>
    private bool Split(int index, int axis, (int Row, double Value, double)? tail)
    {
        ShapeCell whole = cells[index];
        if (vectors + whole.Size > MostVectors)
        {
            return false;
        }

        vectors += whole.Size;
        cells[index] = HalfOf(whole, axis, upper: false, tail);
        cells.Add(HalfOf(whole, axis, upper: true, tail));
        pool.Release(whole);
        return true;
    }

    private ShapeCell HalfOf(ShapeCell whole, int axis, bool upper, (int Row, double Value, double)? tail)
    {
        ShapeCell half = pool.HalfOf(whole, axis, upper);
        half.Update(evidence);
        if (tail is var (row, value, _))
        {
            half.FindTail(row, value);
        }

        return half;
    }

    private bool FindSharesIfGrown(int before)
    {
        if (cells.Count > before)
        {
            FindShares();
        }

        return cells.Count > before;
    }

    private void FindShares()
    {
        (double greatest, double sum) = (double.NegativeInfinity, 0);
        foreach (ShapeCell cell in cells)
        {
            greatest = Math.Max(greatest, cell.LogMass);
        }

        foreach (ShapeCell cell in cells)
        {
            sum += cell.Share = Math.Exp(cell.LogMass - greatest);
        }

        foreach (ShapeCell cell in cells)
        {
            cell.Share /= sum;
        }

        logTotal = greatest + Math.Log(sum);
    }
}
