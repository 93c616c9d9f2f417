namespace DoseGrain.Statistics;

/// <summary>
/// The <see cref="InformationMatrix"/> of a fit, with one trial in each lane. From M = Uᵀ D U it gives each fit the
/// triangle R = U⁻¹ D^(−½), so that M⁻¹ = R Rᵀ.
/// </summary>
/// <param name="correlated">As for <see cref="BatchSample"/>.</param>
internal sealed class BatchInformation(Model model, Family family, bool correlated = false)
{
    private readonly int[] free = model.Free;
    private readonly Predictor predictor = new(model);
    private readonly BatchSample sample = new(family, correlated);
    private readonly BatchQr qr = new(model.Free.Length + 1, regresses: false);
    private readonly LaneSlots<CurveFit> slots = new();

    /// <summary>R, column by column down to the diagonal.</summary>
    private readonly LaneArray root = new(BatchLdl.Entries(model.Free.Length));
    private LaneArray rows;

    /// <summary>Queues a fit. Unless it has failed, it has its triangle R once <see cref="Finish"/> returns.</summary>
    public void Submit(CurveFit fit)
    {
        if (fit.Status == FitStatus.Failed || !fit.Estimator.SuitsLanes(fit.Sample.Data))
        {
            return;
        }

        sample.LoadPoints(slots.Next, fit.Sample);
        if (fit.Estimator.FamilyVaries)
        {
            family.SetLaneNuisance(slots.Next, fit.Family());
        }

        LaneMath.SetLane(predictor.ByLane, slots.Next, fit.Values);
        slots.Occupy(fit);
        if (slots.IsFull)
        {
            Finish();
        }
    }

    [MethodImpl(Kernel.Options)]
    public void Finish()
    {
        if (slots.Busy != 0)
        {
            Factor();
            Invert();
        }

        while (slots.Release(LaneMask.AllLanes, out int lane, out CurveFit fit))
        {
            LaneMath.GetLane(root.Vectors, lane, fit.Root);
            fit.HasRoot = true;
        }

        sample.Clear();
    }

    private void Factor()
    {
        int stride = free.Length + 1;
        int width = stride * family.Responses;
        LaneArray.Reserve(ref rows, sample.Count * width);
        predictor.Linearize(sample.Rows.Doses, free, rows.Vectors);
        for (int i = 0; i < sample.Count && family is not NormalFamily { IsWhite: true }; i++)
        {
            family.ScaleToInformation(rows.Slice(i * width, width), stride);
        }

        qr.Factor(rows.Vectors, sample.Weights, sample.Precision);
    }

    /// <summary>Computes R for every lane; NaN where the information is singular.</summary>
    [MethodImpl(Kernel.Options)]
    private void Invert()
    {
        Lanes singular = Lanes.Zero;
        for (int k = 0; k < free.Length; k++)
        {
            singular |= ~(qr.Norm(k) > 0);
        }

        for (int k = 0; k < free.Length; k++)
        {
            Span<Lanes> column = root.Slice(BatchLdl.Entries(k), k + 1);
            LaneMath.Clear(column);
            column[k] = singular | (1 / Vector512.Sqrt(qr.Norm(k)));
            qr.BackSubstitute(column);
        }
    }
}
