namespace DoseGrain.Statistics;

/// <summary>
/// The counts, sums and cross-products of the patients who are still in the trial at each visit. They are sufficient
/// for the mixed model where patients leave for good. It is a workspace, and allocates nothing once it has grown.
/// </summary>
/// <remarks>
/// The regressors besides the arm are, in order: each stage but the first, the baseline, and the analysed visits.
/// </remarks>
/// <param name="firstVisit">The first visit that is analysed. All later ones are analysed too.</param>
/// <param name="stages">The stages that get an intercept each; 1 where they are pooled.</param>
internal sealed class DropoutSums(int visits, int firstVisit, int stages)
{
    private readonly int vectors = LaneArray.VectorsFor(1 + visits);
    private readonly LaneArray origin = new(LaneArray.VectorsFor(1 + visits));

    /// <summary>By visit and entry of a row: the products of that entry with the whole row.</summary>
    private readonly LaneArray products = new(visits * (1 + visits) * LaneArray.VectorsFor(1 + visits));

    /// <summary>By visit, arm and stage: the sum of the rows, and their number.</summary>
    private LaneArray sums = new(1);
    private int[] counts = [];

    public int Visits => visits;

    public int FirstVisit => firstVisit;

    /// <summary>The number of regressors before the visits: the stages' and the baseline.</summary>
    public int Adjustments => stages;

    public int Arms { get; private set; }

    /// <summary>The <see cref="VisitTable.MeanBaseline"/>, less what was subtracted from the baselines.</summary>
    public (double Mean, double Variance) Baseline { get; private set; }

    /// <summary>What was subtracted from a visit's outcomes, so that a large mean costs no digits.</summary>
    public double OriginOf(int visit) => origin.Scalars[1 + visit];

    /// <returns>False if some patient came back after a missed visit, or nobody has the last visit.</returns>
    public bool Gather(VisitTable table, ReadOnlySpan<double> arms)
    {
        if (!Reset(table, arms.Length))
        {
            return false;
        }

        for (int first = 0, end; first < table.Count; first = end)
        {
            end = table.EndOfRun(first);
            int cell = Cell(0, arms.IndexOf(table.ArmOf(first)), stages > 1 ? table.StageOf(first) : 0);
            for (int v = 0; v < vectors; v++)
            {
                Add(table.RowsFrom(first), end - first, cell, v);
            }
        }

        return Accumulate();
    }

    /// <summary>An arm's patients at a visit.</summary>
    public int Patients(int visit, int arm)
    {
        int patients = 0;
        foreach (int count in counts.AsSpan(Cell(visit, arm, 0), stages))
        {
            patients += count;
        }

        return patients;
    }

    /// <summary>Gives each regressor's sum over an arm's patients at a visit.</summary>
    public void Sums(int visit, int arm, Span<double> byRegressor)
    {
        byRegressor.Clear();
        for (int stage = 0; stage < stages; stage++)
        {
            ReadOnlySpan<double> own = SumsOf(visit, arm, stage);
            for (int r = stages - 1; r < byRegressor.Length; r++)
            {
                byRegressor[r] += own[EntryOf(r)];
            }

            if (stage > 0)
            {
                byRegressor[stage - 1] = counts[Cell(visit, arm, stage)];
            }
        }
    }

    /// <summary>The sum of two regressors' products over all patients at a visit.</summary>
    /// <param name="earlier">At most <paramref name="later"/>.</param>
    public double Product(int visit, int later, int earlier)
    {
        if (earlier >= stages - 1)
        {
            int start = ((visit * (1 + visits)) + EntryOf(later)) * vectors * LaneArray.Width;
            return products.Scalars[start + EntryOf(earlier)];
        }

        double sum = 0;
        for (int arm = 0; arm < Arms; arm++)
        {
            sum += later == earlier ? counts[Cell(visit, arm, 1 + earlier)]
                : later < stages - 1 ? 0
                : SumsOf(visit, arm, 1 + earlier)[EntryOf(later)];
        }

        return sum;
    }

    private int Cell(int visit, int arm, int stage) => (((visit * Arms) + arm) * stages) + stage;

    /// <summary>Where the baseline or a visit, counted as a regressor, stands in a row.</summary>
    private int EntryOf(int regressor) => regressor < stages ? 0 : 1 + firstVisit + (regressor - stages);

    private ReadOnlySpan<double> SumsOf(int visit, int arm, int stage) =>
        LaneMath.Scalars(sums.Slice(Cell(visit, arm, stage) * vectors, vectors));

    /// <summary>
    /// Adds one vector of the rows of some patients of one arm and stage, under each one's last visit.
    /// </summary>
    /// <param name="cell">The cell of these patients' arm and stage at visit 0.</param>
    [MethodImpl(Kernel.Options)]
    private void Add(ReadOnlySpan<double> rows, int patients, int cell, int vector)
    {
        (int width, int cells, int step, int first) = (1 + visits, Arms * stages, vectors, firstVisit);
        ReadOnlySpan<double> start = origin.Scalars[..width];
        Lanes offset = origin[vector];
        for (int patient = 0; patient < patients; patient++)
        {
            ReadOnlySpan<double> row = rows.Slice(patient * width, width);
            int last = width - 2;
            while (last >= first && double.IsNaN(row[1 + last]))
            {
                last--;
            }

            if (last < first)
            {
                continue;
            }

            Lanes part = Vector512.Create(rows[((patient * width) + (vector * LaneArray.Width))..]) - offset;
            counts[cell + (last * cells)] += vector == 0 ? 1 : 0;
            sums[((cell + (last * cells)) * step) + vector] += part;
            ref Lanes product = ref products.Slice(last * width * step, width * step)[vector];
            for (int k = 0; k <= 1 + last; k++, product = ref Unsafe.Add(ref product, step))
            {
                product = LaneMath.MultiplyAdd(Lanes.Of(row[k] - start[k]), part, product);
            }
        }
    }

    /// <summary>Clears the sums, and takes the first completer's row as the origin.</summary>
    private bool Reset(VisitTable table, int arms)
    {
        Arms = arms;
        int cells = visits * arms * stages;
        LaneArray.Reserve(ref counts, cells);
        LaneArray.Reserve(ref sums, cells * vectors);
        counts.AsSpan(0, cells).Clear();
        sums.Slice(0, cells * vectors).Clear();
        products.Vectors.Clear();
        for (int patient = 0; patient < table.Count; patient++)
        {
            if (!double.IsNaN(table.Row(patient)[^1]))
            {
                table.Row(patient).CopyTo(origin.Scalars);
                (double mean, double variance) = table.MeanBaseline();
                Baseline = (mean - origin.Scalars[0], variance);
                return true;
            }
        }

        return false;
    }

    /// <summary>So far each visit holds the patients who left after it. This adds those who stayed longer.</summary>
    /// <returns>
    /// Whether the sums are numbers. A visit that was missed before a later one leaves a NaN in them.
    /// </returns>
    private bool Accumulate()
    {
        (int cells, int rows) = (Arms * stages, (1 + visits) * vectors);
        bool complete = true;
        for (int visit = visits - 2; visit >= firstVisit; visit--)
        {
            LaneMath.AddTo(products.Slice(visit * rows, rows), 1, products.Slice((visit + 1) * rows, rows));
            LaneMath.AddTo(
                sums.Slice(visit * cells * vectors, cells * vectors),
                1,
                sums.Slice((visit + 1) * cells * vectors, cells * vectors));
            for (int cell = visit * cells; cell < (visit + 1) * cells; cell++)
            {
                counts[cell] += counts[cell + cells];
            }

            int regressor = stages + visit - firstVisit;
            complete &= !double.IsNaN(Product(visit, regressor, regressor));
        }

        return complete;
    }
}
