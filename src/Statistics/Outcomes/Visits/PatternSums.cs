using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>
/// The sums of products of the <see cref="MixedModelData"/>'s variables, over the patients who have the same visits.
/// They are sufficient for the mixed model, so a step of its fit costs nothing for each patient. Only the variables
/// that these patients have get a place, since most patterns are rare and a factor may have many levels.
/// </summary>
internal sealed class PatternSums
{
    private readonly LaneMatrix products = new();
    private readonly LaneMatrix row = new();
    private readonly List<DesignTerm> terms = [];
    private int[] holders = [];
    private int[] places = [];
    private long slots;
    private int width;

    public int Patients { get; private set; }

    /// <summary>These patients' terms in the order of the columns, with places instead of variables.</summary>
    public ReadOnlySpan<DesignTerm> Terms => CollectionsMarshal.AsSpan(terms);

    public bool Has(int slot) => (slots & (1L << slot)) != 0;

    /// <summary>The number of patients who have a variable.</summary>
    public int Holders(int variable) => holders[variable];

    /// <summary>The sum of the products of two variables that these patients have.</summary>
    public double Product(int one, int other) => products[places[one], places[other]];

    /// <param name="bits">Has a bit for each slot in which these patients have an outcome.</param>
    public void Reset(long bits, int variables)
    {
        (slots, width, Patients) = (bits, 0, 0);
        LaneArray.Reserve(ref holders, variables);
        LaneArray.Reserve(ref places, variables);
        holders.AsSpan().Clear();
    }

    /// <summary>Counts a patient. All are counted before any is added to the sums.</summary>
    public void Count(ReadOnlySpan<(int Variable, double Value)> patient)
    {
        Patients++;
        foreach ((int variable, _) in patient)
        {
            if (holders[variable]++ == 0)
            {
                places[variable] = width++;
            }
        }
    }

    public void ClearSums()
    {
        products.Reset(width, width);
        row.Reset(1, width);
    }

    [MethodImpl(Kernel.Options)]
    public void Add(ReadOnlySpan<(int Variable, double Value)> patient)
    {
        Span<Lanes> own = row.Vectors(0);
        LaneMath.Clear(own);
        foreach ((int variable, double value) in patient)
        {
            LaneMath.Scalars(own)[places[variable]] = value;
        }

        foreach ((int variable, double value) in patient)
        {
            LaneMath.AddTo(products.Vectors(places[variable]), value, own);
        }
    }

    /// <summary>Takes those of the design's terms that these patients have.</summary>
    public void SelectTerms(ReadOnlySpan<DesignTerm> all)
    {
        terms.Clear();
        foreach (DesignTerm term in all)
        {
            if (Has(term.Slot) && holders[term.Variable] > 0)
            {
                terms.Add(term with { Variable = places[term.Variable] });
            }
        }
    }

    /// <summary>Adds Σᵢ XᵀM X to a lower triangle, for a symmetric matrix M over the slots.</summary>
    [MethodImpl(Kernel.Options)]
    public void AddOverColumns(LaneMatrix bySlots, Span<double> lower, int size)
    {
        ReadOnlySpan<DesignTerm> all = Terms;
        foreach (DesignTerm term in all)
        {
            ReadOnlySpan<double> sums = products.Row(term.Variable);
            ReadOnlySpan<double> weights = bySlots.Row(term.Slot);
            Span<double> target = lower.Slice(term.Column * size, term.Column + 1);
            for (int k = 0; k < all.Length && all[k].Column < target.Length; k++)
            {
                target[all[k].Column] += sums[all[k].Variable] * weights[all[k].Slot];
            }
        }
    }

    /// <summary>Finds Σᵢ X M Xᵀ over the slots, for a symmetric matrix M over the leading columns.</summary>
    [MethodImpl(Kernel.Options)]
    public void SumOverSlots(LaneMatrix byColumns, int slotCount, LaneMatrix result)
    {
        result.Reset(slotCount, slotCount);
        ReadOnlySpan<DesignTerm> all = Terms;
        for (int i = 0; i < all.Length && all[i].Column < byColumns.Rows; i++)
        {
            ReadOnlySpan<double> sums = products.Row(all[i].Variable);
            ReadOnlySpan<double> weights = byColumns.Row(all[i].Column);
            Span<double> target = result.Row(all[i].Slot);
            target[all[i].Slot] += 0.5 * sums[all[i].Variable] * weights[all[i].Column];
            foreach (DesignTerm earlier in all[..i])
            {
                target[earlier.Slot] += sums[earlier.Variable] * weights[earlier.Column];
            }
        }

        for (int i = 0; i < slotCount; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                result[i, k] = result[k, i] += result[i, k];
            }
        }
    }

    /// <summary>Finds, by place, the sum of a variable times X c over the slots.</summary>
    [MethodImpl(Kernel.Options)]
    public void SumWithVariables(ReadOnlySpan<double> combination, int slotCount, LaneMatrix result)
    {
        result.Reset(width, slotCount);
        for (int place = 0; place < width; place++)
        {
            ReadOnlySpan<double> sums = products.Row(place);
            Span<double> target = result.Row(place);
            foreach (DesignTerm term in Terms)
            {
                target[term.Slot] += sums[term.Variable] * combination[term.Column];
            }
        }
    }
}
