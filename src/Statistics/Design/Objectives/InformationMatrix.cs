namespace DoseGrain.Statistics;

/// <summary>
/// M = Σ w JᵀΣ⁻¹J of a design added to earlier stages, held as a factorisation of its rows. Through it, any row f
/// becomes z = M^(−½) f, in which every criterion is simple and no parameter has a unit.
/// </summary>
internal sealed class InformationMatrix(Jacobian jacobian)
{
    private readonly WeightedQr qr = new(jacobian.Parameters);
    private readonly double[] roots = new double[jacobian.Parameters];
    private readonly double[] referenceNorms = new double[jacobian.Parameters];
    private readonly int stride = jacobian.Stride;
    private readonly int responses = jacobian.Responses;
    private readonly int width = jacobian.Width;
    private LaneArray source;
    private LaneArray work;
    private LaneArray weights;
    private LaneArray knownDoses;
    private LaneArray reference;
    private StageCentring? centring;
    private int fixedVectors;
    private int fixedRank;
    private int knownVectors;

    public WeightedQr Qr => qr;

    /// <summary>Call after the parameters have changed.</summary>
    public void Forget() => knownVectors = 0;

    /// <summary>
    /// Keeps the last factorisation as the reference design, in as many rows as there are parameters.
    /// </summary>
    public void KeepAsReference(double scale)
    {
        int parameters = roots.Length;
        LaneArray.Reserve(ref reference, LaneArray.VectorsFor(parameters) * stride);
        reference.Scalars.Clear();
        for (int i = 0; i < parameters; i++)
        {
            double length = Math.Sqrt(referenceNorms[i] = scale * qr.Norms[i]);
            for (int j = i; j < parameters; j++)
            {
                reference.Scalars[LaneArray.PlaceOf(i, j, stride)] = length * (j == i ? 1 : qr[i, j]);
            }
        }
    }

    /// <summary>Whether every pivot of the last factorisation is above this multiple of the reference's.</summary>
    public bool Exceeds(double multiple)
    {
        bool exceeds = true;
        for (int k = 0; k < referenceNorms.Length; k++)
        {
            exceeds &= qr.Norms[k] > multiple * referenceNorms[k];
        }

        return exceeds;
    }

    /// <summary>Sets the earlier stages and the reference design's weight, which are added to every design.</summary>
    /// <remarks>
    /// Earlier stages that are kept apart have intercepts of their own, so their rows are centred within each stage.
    /// The curve's intercept is then that of the design which is added.
    /// </remarks>
    /// <param name="isWhole">
    /// Whether nothing will be added. <see cref="DesignMeasure.EndsWithChoice"/> then tells what the intercept is.
    /// </param>
    public void Begin(DesignMeasure earlier, double referenceWeight, bool isWhole = false)
    {
        ReadOnlySpan<DesignMeasure> stages = earlier.StageCount > 0 ? earlier.Stages : new(in earlier);
        int referenceVectors = referenceWeight > 0 ? LaneArray.VectorsFor(roots.Length) : 0;
        (fixedVectors, fixedRank, knownVectors) = (0, 0, 0);
        foreach (DesignMeasure stage in stages)
        {
            Reserve(fixedVectors + (stage.Vectors * responses) + referenceVectors);
            for (int v = 0; v < stage.Vectors; v++)
            {
                jacobian.Evaluate(stage.DoseLanes[v], source.Slice(fixedVectors * stride, width));
                SetRowWeights(fixedVectors, stage.WeightLanes[v]);
                fixedVectors += responses;
            }

            fixedRank += stage.SupportSize * responses;
        }

        if (earlier.StageCount > 0)
        {
            centring ??= new StageCentring(jacobian);
            bool endsWithChoice = isWhole && earlier.EndsWithChoice;
            centring.Apply(
                endsWithChoice ? stages[..^1] : stages, source.Vectors, keepLevel: isWhole && !endsWithChoice);
        }

        for (int v = 0; v < referenceVectors; v++, fixedVectors++)
        {
            reference.Slice(v * stride, stride).CopyTo(source.Slice(fixedVectors * stride, stride));
            weights[fixedVectors] = Lanes.Of(referenceWeight);
            fixedRank = roots.Length;
        }
    }

    /// <returns>Whether the matrix is regular.</returns>
    [MethodImpl(Kernel.Options)]
    public bool Factor(DesignMeasure design)
    {
        if (fixedRank < roots.Length && fixedRank + (design.SupportSize * responses) < roots.Length)
        {
            return false;
        }

        ReadOnlySpan<Lanes> doses = design.DoseLanes;
        int vectors = fixedVectors + (doses.Length * responses);
        Reserve(vectors);
        LaneArray.Reserve(ref knownDoses, doses.Length);
        for (int v = 0; v < doses.Length; v++)
        {
            if (v >= knownVectors || knownDoses[v] != doses[v])
            {
                knownDoses[v] = doses[v];
                jacobian.Evaluate(doses[v], Known(v));
            }

            SetRowWeights(fixedVectors + (v * responses), design.WeightLanes[v]);
        }

        knownVectors = doses.Length;
        Span<Lanes> rows = work.Slice(0, vectors * stride);
        LaneMath.Copy(source.Slice(0, rows.Length), rows);
        bool regular = qr.Factor(rows, stride, weights.Slice(0, vectors));
        for (int k = 0; k < roots.Length; k++)
        {
            roots[k] = Math.Sqrt(qr.Inverses[k]);
        }

        return regular;
    }

    /// <summary>The rows z at the doses, laid out like the Jacobian's. They last until the next call.</summary>
    [MethodImpl(Kernel.Options)]
    public Span<Lanes> Standardize(ReadOnlySpan<Lanes> doses)
    {
        LaneArray.Reserve(ref work, doses.Length * width);
        Span<Lanes> all = work.Slice(0, doses.Length * width);
        for (int v = 0; v < doses.Length; v++)
        {
            Span<Lanes> rows = all.Slice(v * width, width);
            if (v < knownVectors && knownDoses[v] == doses[v])
            {
                LaneMath.Copy(Known(v), rows);
            }
            else
            {
                jacobian.Evaluate(doses[v], rows);
            }
        }

        qr.Standardize(all, stride, roots);
        return all;
    }

    /// <summary>Replaces c by M^(−½) c.</summary>
    /// <returns>cᵀ M⁻¹ c.</returns>
    public double Standardize(Span<double> vector)
    {
        qr.Reduce(vector);
        double variance = 0;
        for (int k = 0; k < vector.Length; k++)
        {
            vector[k] *= roots[k];
            variance += vector[k] * vector[k];
        }

        return variance;
    }

    private Span<Lanes> Known(int vector) => source.Slice((fixedVectors * stride) + (vector * width), width);

    private void SetRowWeights(int first, in Lanes weight)
    {
        for (int r = 0; r < responses; r++)
        {
            weights[first + r] = weight;
        }
    }

    private void Reserve(int vectors)
    {
        LaneArray.Reserve(ref source, vectors * stride);
        LaneArray.Reserve(ref work, vectors * stride);
        LaneArray.Reserve(ref weights, vectors);
    }
}
