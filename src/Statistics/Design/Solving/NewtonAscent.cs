namespace DoseGrain.Statistics;

/// <summary>Newton's method on the weights and doses of a design's present points, within their bounds.</summary>
/// <param name="keepsEmptyPoints">Whether the design lists every level, used or not.</param>
/// <param name="reach">The grid cells that a dose may cross in one step.</param>
internal sealed class NewtonAscent(DoseGrid grid, ShareBounds bounds, bool keepsEmptyPoints, double reach)
{
    private const double LeastDamping = 1e-11;

    private readonly NewtonSystem system = new();
    private readonly BoxQuadratic quadratic = new();
    private readonly DesignMeasure origin = new();
    private LaneArray sensitivities;

    /// <summary>The value at the design where the last run ended, at which the objective is left evaluated.</summary>
    public double Value { get; private set; }

    /// <summary>The mean of ψ over that design.</summary>
    public double MeanSensitivity { get; private set; }

    /// <summary>How far the best feasible direction among its points exceeds that mean.</summary>
    public double Gap { get; private set; }

    /// <summary>The evaluations that it may still make. Once they are spent, a run only measures its design.</summary>
    public long Allowance { get; set; } = long.MaxValue;

    /// <returns>Whether the design has information.</returns>
    public bool Run(Objective objective, DesignMeasure design, double tolerance, int steps)
    {
        // A step that promises less than this is taken on trust: rounding and differencing blur its gain.
        double blur = Math.Max(1e-12, 1e-4 * tolerance);
        Value = objective.Evaluate(design);
        double lastGain = double.PositiveInfinity;
        double damping = LeastDamping;
        for (int step = 0, stalls = 0; double.IsFinite(Value); step++)
        {
            Measure(objective, design);
            bool settled = Gap < 0.5 * tolerance && (grid.IsDiscrete || lastGain < 0.1 * tolerance);
            if (settled || step == steps || stalls == 4 || Allowance <= 0)
            {
                return double.IsFinite(Gap);
            }

            double gain = Propose(objective, design, damping);
            bool advanced = Advance(objective, design, gain, gain < blur ? blur : 0);
            stalls += !advanced || (gain < blur && !(gain < 0.1 * lastGain)) ? 1 : 0;
            damping = advanced ? Math.Max(0.1 * damping, LeastDamping) : Math.Min(1e4 * damping, 1);
            lastGain = advanced || Math.Abs(gain) < blur ? gain : lastGain;
        }

        return false;
    }

    private void Measure(Objective objective, DesignMeasure design)
    {
        Span<Lanes> psi = ClearedSensitivities(design.Vectors);
        objective.AddSensitivity(design.DoseLanes, 1, psi);
        MeanSensitivity = LaneMath.Dot(psi, design.WeightLanes);
        Gap = bounds.BestMean(sensitivities.Scalars[..design.Count]) - MeanSensitivity;
    }

    private Span<Lanes> ClearedSensitivities(int vectors)
    {
        LaneArray.Reserve(ref sensitivities, vectors);
        Span<Lanes> psi = sensitivities.Slice(0, vectors);
        foreach (ref Lanes entry in psi)
        {
            entry = Lanes.Zero;
        }

        return psi;
    }

    /// <returns>The gain that the step promises.</returns>
    private double Propose(Objective objective, DesignMeasure design, double damping)
    {
        system.Reset(design, grid);
        Span<Lanes> psi = ClearedSensitivities(system.Doses.Length);
        objective.Expand(system, 1, psi);
        system.Fill(quadratic, psi);
        ReadOnlySpan<double> weights = design.Weights;
        for (int i = 0; i < weights.Length; i++)
        {
            double gradient = sensitivities.Scalars[i] - MeanSensitivity;
            quadratic.Set(i, gradient, bounds.Least(i) - weights[i], bounds.Most(i) - weights[i]);
        }

        double farthest = reach * grid.StepsPerCell;
        for (int i = 0; !grid.IsDiscrete && i < weights.Length; i++)
        {
            double step = system.Step(i);
            double down = step > 0 ? Math.Min(farthest, (design.Doses[i] - grid.Region.Min) / step) : 0;
            double up = step > 0 ? Math.Min(farthest, (grid.Region.Max - design.Doses[i]) / step) : 0;
            quadratic.Set(weights.Length + i, system.DoseGradient(psi, i), -down, up);
        }

        return quadratic.Solve(damping);
    }

    /// <summary>Takes as much of the step as gains a fair share of what it promises.</summary>
    private bool Advance(Objective objective, DesignMeasure design, double gain, double allowedLoss)
    {
        origin.CopyFrom(design);
        double length = 1;
        for (int attempt = 0; attempt < 16 && gain > 0; attempt++, length *= 0.3)
        {
            Allowance--;
            Move(design, length);
            double value = objective.Evaluate(design);
            if (value - Value > (1e-3 * length * gain) - allowedLoss)
            {
                Value = !keepsEmptyPoints && Tidy(design) ? objective.Evaluate(design) : value;
                return true;
            }
        }

        design.CopyFrom(origin);
        Value = objective.Evaluate(design);
        return false;
    }

    private void Move(DesignMeasure design, double length)
    {
        Span<double> weights = design.Weights;
        ReadOnlySpan<double> before = origin.Weights;
        for (int i = 0; i < weights.Length; i++)
        {
            double weight = before[i] + (length * quadratic[i]);
            bool isLeast = weight < bounds.Least(i) + ShareBounds.Rounding;
            weights[i] = isLeast ? bounds.Least(i) : double.MinNative(weight, bounds.Most(i));
        }

        for (int i = 0; !grid.IsDiscrete && i < weights.Length; i++)
        {
            double step = system.Step(i);
            double dose = origin.Doses[i] + (length * quadratic[weights.Length + i] * step);
            design.Doses[i] = dose < grid.Region.Min + (1e-10 * step) ? grid.Region.Min
                : dose > grid.Region.Max - (1e-10 * step) ? grid.Region.Max
                : dose;
        }
    }

    /// <summary>Sorts the points, drops the empty ones and merges those that have met.</summary>
    /// <returns>Whether that changed the design's value.</returns>
    private bool Tidy(DesignMeasure design)
    {
        origin.CopyFrom(design);
        design.Clear();
        design.Pool(origin, 1);
        int distinct = design.Count;
        for (int i = design.Count - 1; !grid.IsDiscrete && i > 0; i--)
        {
            if (design.Doses[i] - design.Doses[i - 1] < grid.Cell(design.Doses[i - 1]) / 64)
            {
                design.MergeWithNext(i - 1);
            }
        }

        return design.Count < distinct;
    }
}
