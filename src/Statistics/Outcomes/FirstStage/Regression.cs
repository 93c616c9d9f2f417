namespace DoseGrain.Statistics;

/// <summary>
/// One trial's generalised linear model, with the predictor η(arm) + γᵀz + ln exposure for the covariates z (McCullagh
/// and Nelder 1989), fitted by Newton's method. Its buffers are reused.
/// </summary>
internal sealed class Regression
{
    /// <summary>
    /// A step whose predicted gain is below this share of the deviance is the last, and is taken without a check.
    /// </summary>
    private const double Tolerance = 1e-11;

    /// <summary>
    /// Enough even under separation, where each step removes only a fixed share of the remaining deviance.
    /// </summary>
    private const int MostSteps = 60;

    private const int MostHalvings = 30;

    /// <summary>
    /// γ followed by η: their current values, those before a step, the step, and those with a free mean for each arm.
    /// </summary>
    private double[] unknowns = [];
    private double[] before = [];
    private double[] step = [];
    private double[] withFreeArms = [];

    /// <summary>These arrays have one entry for each row of the table.</summary>
    private LaneArray patients;
    private LaneArray offsets;
    private LaneArray observations;
    private LaneArray predictors;
    private LaneArray weights;
    private LaneArray scores;

    public Regression() => Equations = new RegressionEquations(Table);

    public RegressionTable Table { get; } = new();

    /// <summary>The normal equations of the last fit.</summary>
    public RegressionEquations Equations { get; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>With a free value for each arm: the residual sum of squares if normal, and else −2 ln L.</summary>
    public double LossOfArms { get; private set; }

    /// <summary>The <see cref="Family.Overdispersion"/> of the fit with a free value for each arm.</summary>
    public double Overdispersion { get; private set; }

    /// <summary>γ at the last fit, by column.</summary>
    public ReadOnlySpan<double> Coefficients => unknowns.AsSpan(0, Table.Columns);

    /// <summary>η at the last fit, by arm.</summary>
    public Span<double> ArmValues => unknowns.AsSpan(Table.Columns, Table.Arms);

    /// <summary>Each row's predictor where it was last evaluated.</summary>
    public ReadOnlySpan<double> Predictors => predictors.Scalars[..Table.Count];

    private int Size => Table.Columns + Table.Arms;

    private int Vectors => LaneArray.VectorsFor(Table.Count);

    /// <summary>Prepares to fit the completed table: drops its redundant columns, and starts from γ = 0.</summary>
    public void Begin(ReadOnlySpan<double> armValues)
    {
        ClearRows(ref patients);
        ClearRows(ref offsets);
        ClearRows(ref predictors);
        ClearRows(ref weights);
        ClearRows(ref scores);
        for (int i = 0; i < Table.Count; i++)
        {
            RegressionTable.Row row = Table.Rows[i];
            patients.Scalars[i] = row.Patients;
            offsets.Scalars[i] = row.Exposure == 1 ? 0 : Math.Log(row.Exposure);
        }

        while (Equations.FirstRedundant(patients.Scalars) is >= 0 and int column)
        {
            Table.Drop(column);
        }

        LaneArray.Reserve(ref unknowns, Size);
        LaneArray.Reserve(ref before, Size);
        LaneArray.Reserve(ref step, Size);
        LaneArray.Reserve(ref withFreeArms, Size);
        unknowns.AsSpan().Clear();
        armValues.CopyTo(ArmValues);
    }

    /// <summary>Sets the outcomes that are fitted.</summary>
    /// <param name="outcomes">One for each row of the table.</param>
    public void Observe(Family family, ReadOnlySpan<double> outcomes)
    {
        int width = family.ObservationWidth;
        LaneArray.Reserve(ref observations, Vectors * width);
        observations.Scalars.Clear();
        for (int i = 0; i < Table.Count; i++)
        {
            observations.Scalars[LaneArray.PlaceOf(i, 0, width)] = outcomes[i];
        }

        for (int v = 0; v < Vectors; v++)
        {
            family.Complete(observations.Slice(v * width, width));
        }
    }

    /// <summary>Fits γ and a free value for each arm.</summary>
    /// <returns>The deviance; infinite if there is no fit.</returns>
    public double FitArms(Family family) => Minimize(family, Size);

    /// <summary>Keeps the last fit as the one with free arms, from which <see cref="Restart"/> starts.</summary>
    public void KeepAsFitOfArms(double loss, double overdispersion)
    {
        (LossOfArms, Overdispersion) = (loss, overdispersion);
        unknowns.AsSpan(0, Size).CopyTo(withFreeArms);
    }

    /// <summary>Returns to the fit with free arms, so that no curve's fit depends on another's.</summary>
    public void Restart()
    {
        withFreeArms.AsSpan(0, Size).CopyTo(unknowns);
        Predict();
    }

    /// <summary>Fits γ with a curve's values for η.</summary>
    /// <returns>The deviance; infinite if there is no fit.</returns>
    public double Profile(Family family, ReadOnlySpan<double> curve)
    {
        curve.CopyTo(ArmValues);
        double deviance = Minimize(family, Table.Columns);
        if (!double.IsFinite(deviance))
        {
            withFreeArms.AsSpan(0, Table.Columns).CopyTo(unknowns);
        }

        return deviance;
    }

    /// <summary>
    /// Fits γ to a curve, and factors the expected information there in place of the observed information.
    /// </summary>
    /// <returns>Whether that information is regular.</returns>
    public bool FindInformation(Family family, ReadOnlySpan<double> curve)
    {
        bool finite = double.IsFinite(Profile(family, curve) + Evaluate(family, expected: true));
        SetEquations();
        return Equations.Factor() && finite;
    }

    private void ClearRows(ref LaneArray byRow)
    {
        LaneArray.Reserve(ref byRow, Vectors);
        byRow.Scalars.Clear();
    }

    private void SetEquations() => Equations.Set(weights.Scalars, scores.Scalars, unknowns);

    /// <param name="free">How many of the leading unknowns are fitted. The others stay fixed.</param>
    private double Minimize(Family family, int free) =>
        Descend(family, free) is var deviance && double.IsFinite(deviance) && Equations.Factor()
            ? deviance
            : double.PositiveInfinity;

    private double Descend(Family family, int free)
    {
        double deviance = Evaluate(family, expected: false);
        for (int round = 0; double.IsFinite(deviance); round++)
        {
            Cancellation.ThrowIfCancellationRequested();
            SetEquations();
            if (round == MostSteps || !Equations.TryStep(step.AsSpan(0, free), out double gain))
            {
                return deviance;
            }

            unknowns.AsSpan(0, free).CopyTo(before);
            double next = double.PositiveInfinity;
            for (int halving = 0; halving < MostHalvings && !(next < deviance); halving++)
            {
                for (int j = 0; j < free; j++)
                {
                    unknowns[j] = before[j] + Math.ScaleB(step[j], -halving);
                }

                if (gain <= Tolerance * deviance)
                {
                    return deviance - gain;
                }

                next = Evaluate(family, expected: false);
            }

            // If so short a step gains nothing, the minimum has been reached up to rounding.
            if (!(next < deviance))
            {
                return deviance;
            }

            deviance = next;
        }

        return deviance;
    }

    /// <summary>Sets each row's weight and score.</summary>
    /// <returns>The deviance.</returns>
    private double Evaluate(Family family, bool expected)
    {
        Predict();
        int width = family.ObservationWidth;
        Span<Lanes> row = stackalloc Lanes[2];
        Lanes deviance = Lanes.Zero;
        for (int v = 0; v < Vectors; v++)
        {
            (row[0], row[1]) = (Lanes.One, predictors[v]);
            deviance += patients[v] * family.Compare(row, 2, observations.Slice(v * width, width));
            scores[v] = patients[v] * row[0] * row[1];
            if (expected)
            {
                (row[0], row[1]) = (Lanes.One, predictors[v]);
                family.ScaleToInformation(row, 2);
            }

            weights[v] = patients[v] * row[0] * row[0];
        }

        double total = LaneMath.Sum(deviance) + Table.Within;
        foreach (double coefficient in Coefficients)
        {
            total += RegressionEquations.Ridge * coefficient * coefficient;
        }

        return total;
    }

    private void Predict()
    {
        double center = 0;
        foreach (ref readonly RegressionTable.Term term in Table.Terms)
        {
            center += term.Column < 0 ? 0 : unknowns[term.Column] * term.Center;
        }

        Span<double> each = predictors.Scalars;
        ReadOnlySpan<double> exposures = offsets.Scalars;
        ReadOnlySpan<double> arms = ArmValues;
        ReadOnlySpan<double> coefficients = Coefficients;
        ReadOnlySpan<RegressionTable.Row> rows = Table.Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            double sum = exposures[i] + arms[rows[i].Arm] - center;
            foreach ((int column, double value) in Table.ColumnsOf(i))
            {
                sum += coefficients[column] * value;
            }

            each[i] = sum;
        }
    }
}
