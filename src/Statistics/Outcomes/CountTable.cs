using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// A trial's counts as their likelihood needs them, in reusable buffers. With m = exposure × rate, a patient adds
/// Σ_{j&lt;y} ln(1 + α j) − ln y! + y ln m − (y + 1/α) ln(1 + α m) to ln L. So patients who share a dose and an
/// exposure need only their sum, and the first two terms only the frequencies of the counts.
/// </summary>
internal sealed class CountTable
{
    /// <summary>
    /// The iterations for the rates and for α take a few rounds. This limit ends one that rounding keeps from
    /// converging.
    /// </summary>
    private const int MostRounds = 200;

    /// <summary>
    /// After a Newton step of this relative length, the remaining error is of the order of its square.
    /// </summary>
    private const double LastStep = 1e-6;

    /// <summary>The same within an alternation, whose later rounds take up the error.</summary>
    public const double AlternatingStep = 1e-3;

    /// <summary>The same for an α that only starts a fit, whose error may be a percent or two.</summary>
    private const double RoughStep = 0.15;

    /// <summary>The relative change at which the rates, which converge linearly, have converged.</summary>
    private const double RateTolerance = 1e-10;

    private readonly RisingSums rising = new();
    private Cell[] cells = [];
    private double[] doses = [];
    private double[] rates = [];
    private Group[] groups = [];
    private int cellCount;

    /// <summary>
    /// For each vector of cells: their expected counts at the present rates, their patients and their events.
    /// </summary>
    private LaneArray spread = new(3);
    private double events;

    /// <summary>The number of doses that have an outcome.</summary>
    public int Arms { get; private set; }

    /// <summary>
    /// Whether every exposure is 1, as in simulated trials. An arm's mean count then holds for any α.
    /// </summary>
    public bool HasUnitExposures => cellCount == Arms;

    /// <summary>
    /// Each arm's events per unit of exposure. The loss and the dispersion are evaluated at these rates.
    /// </summary>
    public Span<double> Rates => rates.AsSpan(0, Arms);

    /// <summary>After <see cref="FindEquivalentGroups"/>: the arms as groups of patients with unit exposure.</summary>
    public ReadOnlySpan<Group> Groups => groups.AsSpan(0, Arms);

    /// <summary>Takes a regression's rows as one arm with the rate 1, whose exposures are the fitted means.</summary>
    public void Load(Regression regression)
    {
        Reset(arms: 1);
        (rates[0], cells[0]) = (1, new Cell(0, 1, 0, 0));
        for (int i = 0; i < regression.Table.Count; i++)
        {
            RegressionTable.Row row = regression.Table.Rows[i];
            AddCell(new Cell(0, Math.Exp(regression.Predictors[i]), row.Patients, row.Outcome * row.Patients));
            if (regression.Table.Frequencies is null)
            {
                rising.Add(row.Outcome, row.Patients);
            }
        }

        rising.Add(CollectionsMarshal.AsSpan(regression.Table.Frequencies));
    }

    public void Load(SufficientStatistics data)
    {
        Reset(data.ObservedDoses);
        for (int i = 0, arm = 0; i < data.Enrolled.Count; i++)
        {
            if (data.Observed(i) > 0)
            {
                (doses[arm], rates[arm], cells[arm]) = (data.Enrolled.Doses[i], 0, new Cell(arm, 1, 0, 0));
                arm++;
            }
        }

        // Rows mostly come arm after arm, and a run of them is summed before it enters its cell.
        ReadOnlySpan<CountFrequency> rows = CollectionsMarshal.AsSpan(data.Frequencies);
        rising.Add(rows);
        for (int arm = -1; !rows.IsEmpty;)
        {
            double dose = rows[0].Dose;
            arm = arm + 1 < Arms && doses[arm + 1] == dose ? arm + 1 : doses.AsSpan(0, Arms).IndexOf(dose);
            rows = rows[AddRun(rows, arm)..];
        }
    }

    /// <summary>Fits a rate to each arm, and with them any dispersion, by maximum likelihood.</summary>
    /// <param name="rough">Whether α only starts a fit, so that a percent or two will do.</param>
    /// <returns>α.</returns>
    public double FitArms(bool dispersed, bool rough = false)
    {
        double alpha = 0;
        _ = StepRates(alpha);
        for (int round = 0; dispersed && round < MostRounds; round++)
        {
            alpha = Dispersion(alpha, rough && HasUnitExposures ? RoughStep : LastStep);
            if (HasUnitExposures || StepRates(alpha) < RateTolerance)
            {
                break;
            }
        }

        return alpha;
    }

    /// <summary>Gives the arms up to a key their pooled rate, and each other arm its own rate.</summary>
    public void FitFlat(double lastDose)
    {
        _ = StepRates(alpha: 0);
        (int count, double sum, double exposure) = (0, 0, 0);
        for (; count < Arms && doses[count] <= lastDose; count++)
        {
            (sum, exposure) = (sum + groups[count].Events, exposure + groups[count].Patients);
        }

        Rates[..count].Fill(sum / exposure);
    }

    /// <summary>
    /// Finds for each arm the group with unit exposure that has the arm's score and expected information at the present
    /// rate μ: a patient with exposure t counts with the weight (1 + α μ) / (1 + α t μ). Repeating this step converges
    /// to the exact maximum.
    /// </summary>
    public void FindEquivalentGroups(double alpha)
    {
        for (int arm = 0; arm < Arms; arm++)
        {
            groups[arm] = new Group(cells[arm].Patients, cells[arm].Events);
        }

        foreach (ref readonly Cell cell in cells.AsSpan(Arms..cellCount))
        {
            double rate = rates[cell.Arm];
            double weight = (1 + (alpha * rate)) / (1 + (alpha * cell.Exposure * rate));
            Group sum = groups[cell.Arm];
            groups[cell.Arm] =
                new Group(sum.Patients + (weight * cell.Exposure * cell.Patients), sum.Events + (weight * cell.Events));
        }
    }

    /// <summary>Roughly the information on α at the present rates: Σ (m / (1 + α m))² / 2.</summary>
    public double Information(double alpha)
    {
        double sum = 0;
        foreach (ref readonly Cell cell in cells.AsSpan(0, cellCount))
        {
            double mean = cell.Exposure * rates[cell.Arm];
            double share = mean / (1 + (alpha * mean));
            sum += cell.Patients * share * share;
        }

        return sum / 2;
    }

    /// <summary>−2 ln L.</summary>
    [MethodImpl(Kernel.Options)]
    public double Loss(double alpha)
    {
        Lanes sum = Lanes.Zero;
        for (ReadOnlySpan<Lanes> rest = Spread(); !rest.IsEmpty; rest = rest[3..])
        {
            Lanes u = alpha * rest[0];
            Lanes logOverU = alpha == 0 ? Lanes.One : 1 - (u * RisingSums.BeyondLog(u, out _));
            logOverU = (u > 1).Any ? (u > 1).Choose(LaneMath.Log(1 + u) / u, logOverU) : logOverU;
            sum += (rest[2] * LaneMath.LogOfBase(rest[0] / (1 + u))) - (rest[1] * rest[0] * logOverU);
        }

        return -2 * (rising.Value(alpha) - rising.LogFactorials + LaneMath.Sum(sum));
    }

    /// <summary>
    /// The α of greatest likelihood at the present rates, by Newton's method within a bracket. It is 0 where the counts
    /// scatter no more than Poisson ones.
    /// </summary>
    /// <param name="start">An earlier estimate, or 0.</param>
    /// <param name="lastStep">The relative length of a step that ends the search.</param>
    public double Dispersion(double start, double lastStep = LastStep)
    {
        // The slope of ln L at α = 0.
        (double excess, double squaredMeans, double expected) = (rising.SlopeAtZero, 0, 0);
        foreach (ref readonly Cell cell in cells.AsSpan(0, cellCount))
        {
            double mean = cell.Exposure * rates[cell.Arm];
            excess += mean * ((0.5 * cell.Patients * mean) - cell.Events);
            squaredMeans += cell.Patients * mean * mean;
            expected += cell.Patients * mean;
        }

        if (!(excess > 0) || events == 0)
        {
            return 0;
        }

        (double low, double high) = (0, double.PositiveInfinity);
        double alpha = start > 0 ? start : 2 * excess / squaredMeans;
        ReadOnlySpan<Lanes> all = Spread();
        for (int round = 0; round < MostRounds; round++)
        {
            (double first, double second) = Derivatives(all, alpha);
            (low, high) = first > 0 ? (alpha, high) : (low, alpha);

            // The slope times (1 + α m)² is nearly linear in α, where m is a typical mean count.
            second += 2 * first * squaredMeans / (expected + (alpha * squaredMeans));
            double next = alpha - (first / second);
            if (second < 0 && Math.Abs(next - alpha) <= lastStep * alpha)
            {
                return next;
            }

            alpha = next > low && next < high ? next : double.IsFinite(high) ? (low + high) / 2 : 4 * alpha;
        }

        return alpha;
    }

    private void Reset(int arms)
    {
        (Arms, cellCount, events) = (arms, arms, 0);
        LaneArray.Reserve(ref cells, arms);
        LaneArray.Reserve(ref doses, arms);
        LaneArray.Reserve(ref rates, arms);
        LaneArray.Reserve(ref groups, arms);
        rising.Clear();
    }

    /// <summary>Adds the first rows, as far as they share a dose and an exposure.</summary>
    /// <returns>Their number.</returns>
    private int AddRun(ReadOnlySpan<CountFrequency> rows, int arm)
    {
        (double dose, double exposure) = (rows[0].Dose, rows[0].Exposure);
        (long patients, double sum, int length) = (0, 0, 0);
        foreach (ref readonly CountFrequency row in rows)
        {
            if (row.Dose != dose || row.Exposure != exposure)
            {
                break;
            }

            (patients, sum, length) = (patients + row.Patients, sum + (row.Count * row.Patients), length + 1);
        }

        AddCell(new Cell(arm, exposure, patients, sum));
        return length;
    }

    /// <summary>The first cells are the arms' patients with unit exposure, as all simulated ones have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCell(Cell cell)
    {
        events += cell.Events;
        if (cell.Exposure == 1)
        {
            cells[cell.Arm].Patients += cell.Patients;
            cells[cell.Arm].Events += cell.Events;
            return;
        }

        LaneArray.Reserve(ref cells, cellCount + 1);
        cells[cellCount++] = cell;
    }

    /// <returns>The greatest relative change of a rate.</returns>
    private double StepRates(double alpha)
    {
        FindEquivalentGroups(alpha);
        double change = 0;
        for (int arm = 0; arm < Arms; arm++)
        {
            double rate = groups[arm].Mean;
            change = rate > 0 ? Math.Max(change, Math.Abs(rate - rates[arm]) / rate) : change;
            rates[arm] = rate;
        }

        return change;
    }

    /// <summary>Lays the cells out in lanes. A spare lane has the mean 1 and no patients.</summary>
    private ReadOnlySpan<Lanes> Spread()
    {
        int length = 3 * LaneArray.VectorsFor(cellCount);
        LaneArray.Reserve(ref spread, length);
        (spread[length - 3], spread[length - 2], spread[length - 1]) = (Lanes.One, Lanes.Zero, Lanes.Zero);
        Span<double> numbers = spread.Scalars;
        for (int i = 0; i < cellCount; i++)
        {
            (Cell cell, int at) = (cells[i], LaneArray.PlaceOf(i, 0, 3));
            numbers[at] = cell.Exposure * rates[cell.Arm];
            (numbers[at + LaneArray.Width], numbers[at + (2 * LaneArray.Width)]) = (cell.Patients, cell.Events);
        }

        return spread.Slice(0, length);
    }

    /// <summary>The first two derivatives of ln L in α.</summary>
    /// <param name="rest">The result of <see cref="Spread"/>.</param>
    [MethodImpl(Kernel.Options)]
    private (double First, double Second) Derivatives(ReadOnlySpan<Lanes> rest, double alpha)
    {
        (double first, double second) = rising.Derivatives(alpha);
        for (; !rest.IsEmpty; rest = rest[3..])
        {
            Lanes m = rest[0];
            Lanes h = RisingSums.BeyondLog(alpha * m, out Lanes hSlope);
            Lanes q = 1 / (1 + (alpha * m));
            first += LaneMath.Sum(m * ((rest[1] * m * (q - h)) - (rest[2] * q)));
            second += LaneMath.Sum(m * m * ((rest[2] * q * q) - (rest[1] * m * ((q * q) + hSlope))));
        }

        return (first, second);
    }

    internal readonly record struct Group(double Patients, double Events)
    {
        public double Mean => Events / Patients;
    }

    /// <summary>Patients who share an arm and an exposure, with the sum of their counts.</summary>
    private record struct Cell(int Arm, double Exposure, double Patients, double Events);
}
