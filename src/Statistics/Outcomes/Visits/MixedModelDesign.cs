using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>What a column of the mixed model's design matrix stands for.</summary>
internal enum ColumnKind
{
    Arm,
    Stage,
    Baseline,
    Covariate,
}

/// <summary>A column of the mixed model's design matrix.</summary>
/// <param name="Visit">The visit at which it acts; −1 for a covariate, which acts at all.</param>
/// <param name="Index">Of the arm, the stage or the covariate.</param>
/// <param name="Level">Of a factor; otherwise null.</param>
internal readonly record struct DesignColumn(ColumnKind Kind, int Visit, int Index = 0, string? Level = null);

/// <summary>Says that a column holds a variable of the <see cref="MixedModelData"/> in one slot.</summary>
internal readonly record struct DesignTerm(int Column, int Variable, int Slot);

/// <summary>
/// The design matrix X of the mixed model for any pattern of missed visits, in reusable buffers. A column that follows
/// from those before it is dropped. After the kept columns comes one more, which holds the outcomes less a fit, at
/// first by least squares, so that sums of their products lose no digits to large effects.
/// </summary>
internal sealed class MixedModelDesign(MixedModelData data)
{
    /// <summary>A column with less than this share of its sum of squares left follows from those before it.</summary>
    private const double LeastPivot = 1e-10;

    /// <summary>A combination is estimable if it misses a dropped column's relation by less than this.</summary>
    private const double Estimable = 1e-6;

    /// <summary>Every column, whether it is kept or dropped, and last the outcomes.</summary>
    private readonly List<DesignTerm> all = [];
    private readonly List<DesignTerm> kept = [];
    private readonly LaneMatrix scratch = new();

    /// <summary>The Cholesky factor of XᵀX over all columns. A dropped one has zeros, and no inverse pivot.</summary>
    private double[] root = [];
    private double[] inversePivots = [];
    private double[] origin = [];
    private int count;

    public MixedModelData Data => data;

    /// <summary>The number of kept columns.</summary>
    public int Size { get; private set; }

    public IEnumerable<DesignColumn> Columns => kept.Take(Size).Select(ColumnOf);

    public IEnumerable<DesignColumn> Dropped => all.Take(count).Where(one => !IsKept(one.Column)).Select(ColumnOf);

    /// <summary>The kept columns' coefficients in the fit that was subtracted from the outcomes.</summary>
    public ReadOnlySpan<double> Origin => origin.AsSpan(0, Size);

    /// <returns>A column's index among the kept ones, or −1.</returns>
    public int IndexOf(DesignColumn column)
    {
        int index = Size - 1;
        while (index >= 0 && ColumnOf(kept[index]) != column)
        {
            index--;
        }

        return index;
    }

    /// <inheritdoc cref="MixedModelData.Read"/>
    public void Read(VisitTable table, ReadOnlySpan<double> arms)
    {
        data.Read(table, arms);
        ListColumns();
        if (count > Limits.MixedModelColumns)
        {
            throw new InvalidScenarioException(
                "visits",
                Invariant($"The mixed model has {count} coefficients, past the limit of {Limits.MixedModelColumns}."),
                "Keep the visits and covariates that the protocol's model has, or merge the levels of a factor.");
        }

        Use(all, count);
        SumProducts();
        Factor();
        Span<double> residual = stackalloc double[count + 1];
        FindResidual(residual);
        kept.Clear();
        for (int column = 0; column < count; column++)
        {
            if (IsKept(column))
            {
                residual[kept.Count] = residual[column];
                kept.Add(all[column] with { Column = kept.Count });
            }
        }

        Size = kept.Count;
        Use(kept, Size);
        LaneArray.Reserve(ref origin, Size);
        origin.AsSpan().Clear();
        MoveOrigin(residual);
    }

    /// <summary>Replaces the outcomes by some residuals.</summary>
    /// <param name="residual">The weights with which the kept columns are added to the outcomes.</param>
    public void MoveOrigin(ReadOnlySpan<double> residual)
    {
        scratch.Reset(data.Regressors.Length, data.Visits.Length);
        foreach ((int column, int variable, int slot) in CollectionsMarshal.AsSpan(kept)[..Size])
        {
            origin[column] -= residual[column];
            Span<double> byVisit = scratch.Row(variable);
            (slot < byVisit.Length ? byVisit.Slice(slot, 1) : byVisit).Fill(-residual[column]);
        }

        data.Subtract(scratch);
    }

    /// <summary>
    /// Finds the weights of the kept columns that give the arms' means at a visit, with a row for each arm.
    /// </summary>
    /// <remarks>An arm without patients at the visit has no row. A mean that is not estimable has NaN.</remarks>
    public void FindMeans(int visit, LaneMatrix means)
    {
        int last = data.Visits.Length - 1;
        double completers = data.Count(data.OutcomeAt(last), last);
        Span<double> weights = stackalloc double[count];
        (int first, int arms) = (0, 0);
        for (int c = 0; c < count; c++)
        {
            DesignColumn column = ColumnOf(all[c]);
            first += column.Kind == ColumnKind.Arm && column.Visit < visit ? 1 : 0;
            arms += column.Kind == ColumnKind.Arm && column.Visit == visit ? 1 : 0;
            weights[c] = column switch
            {
                { Kind: ColumnKind.Stage } when column.Visit == visit => data.Count(all[c].Variable, last) / completers,
                { Level: not null } => data.ShareOf(column),
                _ => 0,
            };
        }

        means.Reset(arms, Size);
        for (int arm = 0; arm < arms; arm++)
        {
            weights[first + arm] = 1;
            bool estimable = Size == count || IsEstimable(weights);
            for (int c = 0, place = 0; c < count; c++)
            {
                if (IsKept(c))
                {
                    means[arm, place++] = estimable ? weights[c] : double.NaN;
                }
            }

            weights[first + arm] = 0;
        }
    }

    private bool IsKept(int column) => inversePivots[column] != 0;

    private DesignColumn ColumnOf(DesignTerm term) =>
        data.Regressors[term.Variable] with { Visit = term.Slot < data.Visits.Length ? term.Slot : -1 };

    private Span<double> RootRow(int column) => root.AsSpan(column * (count + 1), column + 1);

    /// <summary>Lists the columns that act on some outcome, by their kind and then by their visit.</summary>
    private void ListColumns()
    {
        all.Clear();
        for (ColumnKind kind = ColumnKind.Arm; kind <= ColumnKind.Covariate; kind++)
        {
            for (int slot = 0; slot < data.Slots; slot++)
            {
                bool acts = (kind == ColumnKind.Covariate) == (slot == data.Visits.Length);
                for (int variable = 0; acts && variable < data.Regressors.Length; variable++)
                {
                    if (data.Regressors[variable].Kind == kind && data.Count(variable, slot) > 0)
                    {
                        all.Add(new DesignTerm(all.Count, variable, slot));
                    }
                }
            }
        }

        count = all.Count;
    }

    /// <summary>Appends the outcomes' column to some terms, and gives each pattern its own.</summary>
    private void Use(List<DesignTerm> terms, int columns)
    {
        for (int visit = 0; visit < data.Visits.Length; visit++)
        {
            terms.Add(new DesignTerm(columns, data.OutcomeAt(visit), visit));
        }

        foreach (PatternSums pattern in data.Patterns)
        {
            pattern.SelectTerms(CollectionsMarshal.AsSpan(terms));
        }
    }

    /// <summary>Forms XᵀX. Two slots weigh as much as the visits that they share.</summary>
    private void SumProducts()
    {
        LaneArray.Reserve(ref root, (count + 1) * (count + 1));
        root.AsSpan().Clear();
        int visits = data.Visits.Length;
        foreach (PatternSums pattern in data.Patterns)
        {
            scratch.Reset(visits + 1, visits + 1);
            for (int visit = 0; visit < visits; visit++)
            {
                scratch[visits, visits] += scratch[visit, visit] = scratch[visit, visits] = scratch[visits, visit] =
                    pattern.Has(visit) ? 1 : 0;
            }

            pattern.AddOverColumns(scratch, root, count + 1);
        }
    }

    private void Factor()
    {
        LaneArray.Reserve(ref inversePivots, count + 1);
        for (int column = 0; column <= count; column++)
        {
            Span<double> row = RootRow(column);
            for (int k = 0; k < column; k++)
            {
                row[k] = (row[k] - ScalarMath.Dot(row[..k], RootRow(k))) * inversePivots[k];
            }

            double pivot = row[column] - ScalarMath.Dot(row[..column], row);
            inversePivots[column] = pivot > LeastPivot * row[column] ? 1 / Math.Sqrt(pivot) : 0;
        }
    }

    /// <summary>Finds the combination of all columns that gives the residuals of least squares.</summary>
    private void FindResidual(Span<double> residual)
    {
        residual.Clear();
        for (int column = count; column >= 0; column--)
        {
            double weight = residual[column] = column == count ? 1 : residual[column] * inversePivots[column];
            ReadOnlySpan<double> row = RootRow(column);
            for (int k = 0; k < column; k++)
            {
                residual[k] -= row[k] * weight;
            }
        }
    }

    /// <summary>Solves L z = w, which leaves at each dropped column how far w misses that column's relation.</summary>
    private bool IsEstimable(ReadOnlySpan<double> weights)
    {
        Span<double> solved = stackalloc double[count];
        for (int column = 0; column < count; column++)
        {
            double rest = weights[column] - ScalarMath.Dot(RootRow(column)[..column], solved);
            if (!IsKept(column) && !(Math.Abs(rest) < Estimable))
            {
                return false;
            }

            solved[column] = rest * inversePivots[column];
        }

        return true;
    }
}
