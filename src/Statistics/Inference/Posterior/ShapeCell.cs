namespace DoseGrain.Statistics;

/// <summary>
/// A box of one candidate's shape parameters, with the nodes of a <see cref="CellRule"/>. At each node, and for each
/// part of the control's prior, the largest effect Δ has a normal posterior with a known marginal likelihood.
/// </summary>
internal sealed class ShapeCell
{
    /// <summary>If the log posterior changes by more between two nodes, a peak may hide between the nodes.</summary>
    private const double SteepLogStep = 8;

    /// <summary>Keeps a division by a shape of 0 finite.</summary>
    private const double Tiny = 1e-150;

    private readonly CurvePrior prior;
    private readonly CellRule rule;
    private readonly int rows;
    private readonly int parts;
    private readonly Interval[] box;

    /// <summary>By vector and row. The row after the doses' is 1, for the largest effect.</summary>
    private readonly LaneArray shapes;

    /// <summary>By vector: the log of the prior density times the box's volume.</summary>
    private readonly LaneArray logPriors;

    /// <summary>By vector and part: the weight in the mixture, and the mean and inverse SD of Δ.</summary>
    private readonly LaneArray weights;
    private readonly LaneArray means;
    private readonly LaneArray roots;

    private readonly LaneArray scratch;
    private readonly double[] massSums;
    private readonly double[] tailSums;

    public ShapeCell(CurvePrior prior, int candidate)
    {
        (this.prior, Candidate) = (prior, candidate);
        rule = CellRule.Of(prior.Shapes[candidate].Axes.Length);
        (rows, parts) = (prior.Doses.Count + 1, prior.Control?.Parts.Length ?? 1);
        box = new Interval[rule.Axes];
        (shapes, logPriors, scratch) = (new(rule.Vectors * rows), new(rule.Vectors), new(rule.Vectors));
        (weights, means, roots) = (new(rule.Vectors * parts), new(rule.Vectors * parts), new(rule.Vectors * parts));
        (massSums, tailSums) = (new double[1 + (2 * rule.Axes)], new double[1 + (2 * rule.Axes)]);
    }

    public int Candidate { get; }

    /// <summary>Whether it keeps its place and its shapes from trial to trial, and so must not be moved.</summary>
    public bool IsKept { get; init; }

    /// <summary>Those of its halves that are kept: the lower and the upper along each axis.</summary>
    public ShapeCell?[] Halves { get; } = new ShapeCell?[2 * CellRule.MostAxes];

    public ReadOnlySpan<Interval> Box => box;

    /// <summary>Its memory, in vectors.</summary>
    public int Size => shapes.Length + (3 * weights.Length);

    /// <summary>Whether the curve is finite at every node.</summary>
    public bool IsFinite { get; private set; }

    /// <summary>A bound on <see cref="LogMass"/> that holds for any data.</summary>
    public double LogBound { get; private set; }

    /// <summary>The log of its prior probability times its marginal likelihood.</summary>
    public double LogMass { get; private set; }

    /// <summary>What <see cref="LogMass"/> could be with a peak between the nodes; −∞ if none can hide there.</summary>
    public double LogHiddenMass { get; private set; }

    /// <summary>The axis along which such a peak is most likely.</summary>
    public int SteepestAxis { get; private set; }

    /// <summary>Its posterior probability, which the owner of all the cells sets.</summary>
    public double Share { get; set; }

    /// <summary>The probability, within the cell, that <see cref="FindTail"/> found.</summary>
    public double Tail => tailSums[0] / massSums[0];

    /// <summary>Moves the cell to a box of scores, and computes the shapes at its nodes.</summary>
    public void Place(ReadOnlySpan<Interval> scores)
    {
        scores.CopyTo(box);
        CandidateShape shape = prior.Shapes[Candidate];
        (double constant, double nearest) = (Math.Log(prior.Weights[Candidate]), 0);
        for (int a = 0; a < box.Length; a++)
        {
            constant += Math.Log((box[a].High - box[a].Low) / (shape.Axes[a].Mass * Math.Sqrt(Math.Tau)));
            nearest += Math.Pow(Math.Clamp(0, box[a].Low, box[a].High), 2);
        }

        (LogBound, IsFinite) = (constant - (0.5 * nearest), true);
        Span<Lanes> point = stackalloc Lanes[CellRule.MostAxes];
        for (int v = 0; v < rule.Vectors; v++)
        {
            logPriors[v] = Locate(v, constant, point);
            IsFinite &= shape.Evaluate(point, shapes.Slice(v * rows, rows - 1));
            shapes[(v * rows) + rows - 1] = Lanes.One;
        }
    }

    /// <summary>The greatest change of the shape, at any dose, between neighbouring nodes along an axis.</summary>
    public double ShapeStep(int axis)
    {
        double greatest = 0;
        for (int row = 1; row < rows - 1; row++)
        {
            for (int v = 0; v < rule.Vectors; v++)
            {
                scratch[v] = shapes[(v * rows) + row];
            }

            greatest = Math.Max(greatest, CellRule.GreatestStep(scratch.Scalars, axis));
        }

        return greatest;
    }

    /// <summary>Finds the posterior at the nodes.</summary>
    public void Update(ArmEvidence evidence)
    {
        for (int v = 0; v < rule.Vectors; v++)
        {
            scratch[v] = UpdateNodes(v, evidence);
        }

        (double least, double greatest) = RangeOf(scratch.Vectors);
        LogHiddenMass = greatest - least > SteepLogStep ? BoundHiddenMass(greatest) : double.NegativeInfinity;
        Exponentiate(greatest);
        rule.Integrate(scratch.Vectors, massSums);
        LogMass = greatest + Math.Log(massSums[0] / prior.EffectSd);
    }

    /// <summary>Finds the probability, within the cell, that the effect in a row exceeds a value.</summary>
    public void FindTail(int row, double value)
    {
        FindTailsOfNodes(row, value);
        rule.Integrate(scratch.Vectors, tailSums);
    }

    /// <summary>Takes the tail as 0, in a cell whose share is negligible.</summary>
    public void SkipTail() => tailSums.AsSpan().Clear();

    /// <summary>The estimated error that the cell adds to a probability.</summary>
    /// <param name="tail">The tail probability over all cells; null for the error of the cell's own share.</param>
    /// <param name="worstAxis">Gets the axis that gives most of the error.</param>
    public double ErrorOf(double? tail, out int worstAxis)
    {
        (double sum, double worst, worstAxis) = (0, -1, 0);
        for (int axis = 0; axis < rule.Axes; axis++)
        {
            double error = 0;
            for (int i = 1 + (2 * axis); i <= 2 + (2 * axis); i++)
            {
                error += Math.Abs(tail is { } overall ? tailSums[i] - (overall * massSums[i]) : massSums[i]);
            }

            (worst, worstAxis) = error > worst ? (error, axis) : (worst, worstAxis);
            sum += error;
        }

        return Share * sum / massSums[0];
    }

    /// <summary>The mean, within the cell, of the effect in a row less a centre, and of its square.</summary>
    [MethodImpl(Kernel.Options)]
    public (double First, double Second) MomentsOf(int row, double centre)
    {
        (Lanes first, Lanes second) = (Lanes.Zero, Lanes.Zero);
        for (int v = 0, i = 0; v < rule.Vectors; v++)
        {
            Lanes shape = shapes[(v * rows) + row];
            for (int j = 0; j < parts; j++, i++)
            {
                Lanes gap = (shape * means[i]) - Lanes.Of(centre);
                Lanes sd = shape / roots[i];
                first += weights[i] * gap;
                second += weights[i] * ((gap * gap) + (sd * sd));
            }
        }

        return (LaneMath.Sum(first) / massSums[0], LaneMath.Sum(second) / massSums[0]);
    }

    /// <summary>The probability, within the cell, of one part of the control's prior.</summary>
    public double WeightOf(int part) =>
        Enumerable.Range(0, rule.Vectors).Sum(v => LaneMath.Sum(weights[(v * parts) + part])) / massSums[0];

    [MethodImpl(Kernel.Options)]
    private static (double Least, double Greatest) RangeOf(ReadOnlySpan<Lanes> values)
    {
        (Lanes least, Lanes greatest) = (values[0], values[0]);
        foreach (ref readonly Lanes value in values)
        {
            (least, greatest) = (Vector512.MinNative(least, value), Vector512.MaxNative(greatest, value));
        }

        return (LaneMath.Least(least), -LaneMath.Least(-greatest));
    }

    /// <returns>The nodes' log prior.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes Locate(int vector, double constant, Span<Lanes> point)
    {
        Lanes log = Lanes.Of(constant);
        for (int a = 0; a < box.Length; a++)
        {
            point[a] = box[a].Low + ((box[a].High - box[a].Low) * rule.Positions[a][vector]);
            log -= 0.5 * point[a] * point[a];
        }

        return log;
    }

    /// <summary>
    /// Given the shape, the log posterior of Δ is −½ Λ Δ² + B Δ plus a constant. Its mean is B / Λ, and the marginal
    /// likelihood is exp(B² / 2Λ) / √Λ times that constant's share. The weights get the exponents for now.
    /// </summary>
    /// <returns>The greatest exponent of each node.</returns>
    [MethodImpl(Kernel.Options)]
    private Lanes UpdateNodes(int vector, ArmEvidence evidence)
    {
        double priorPrecision = 1 / (prior.EffectSd * prior.EffectSd);
        Lanes information =
            priorPrecision + evidence.Project(shapes.Slice(vector * rows, rows), out Lanes level, out Lanes score);
        score += Lanes.Of(priorPrecision * prior.EffectMean);
        Lanes greatest = Lanes.Of(double.NegativeInfinity);
        int i = vector * parts;
        foreach (ArmEvidence.Part part in evidence.Parts)
        {
            Lanes precision = LaneMath.MultiplyAdd(level * part.Precision, level, information);
            Lanes linear = LaneMath.MultiplyAdd(level, Lanes.Of(part.Score), score);
            Lanes mean = linear / precision;
            Lanes exponent = LaneMath.MultiplyAdd(0.5 * linear, mean, part.LogWeight + logPriors[vector]);
            (means[i], roots[i], weights[i]) = (mean, Vector512.Sqrt(precision), exponent);
            greatest = Vector512.MaxNative(greatest, exponent);
            i++;
        }

        return greatest;
    }

    /// <summary>
    /// The log posterior is smooth even where the posterior is a narrow ridge, so between two nodes it exceeds neither
    /// by more than a fraction of its greatest step. The scratch must hold the nodes' exponents.
    /// </summary>
    private double BoundHiddenMass(double greatestExponent)
    {
        (double sum, double steepest) = (0, 0);
        for (int axis = 0; axis < rule.Axes; axis++)
        {
            double step = CellRule.GreatestStep(scratch.Scalars, axis);
            (steepest, SteepestAxis) = step > steepest ? (step, axis) : (steepest, SteepestAxis);
            sum += step;
        }

        return steepest > SteepLogStep ? Math.Min(greatestExponent + (sum / 2), LogBound) : double.NegativeInfinity;
    }

    /// <summary>Turns the exponents into weights, and leaves each node's sum over the parts in the scratch.</summary>
    [MethodImpl(Kernel.Options)]
    private void Exponentiate(double greatestExponent)
    {
        for (int v = 0, i = 0; v < rule.Vectors; v++)
        {
            Lanes sum = Lanes.Zero;
            for (int j = 0; j < parts; j++, i++)
            {
                sum += weights[i] = LaneMath.Exp(weights[i] - Lanes.Of(greatestExponent)) * rule.Weights[v] / roots[i];
            }

            scratch[v] = sum;
        }
    }

    /// <summary>Leaves each node's weight times its tail probability, summed over the parts, in the scratch.</summary>
    [MethodImpl(Kernel.Options)]
    private void FindTailsOfNodes(int row, double value)
    {
        for (int v = 0, i = 0; v < rule.Vectors; v++)
        {
            Lanes shape = shapes[(v * rows) + row];
            Lanes scale = Lanes.One / Vector512.MaxNative(Vector512.Abs(shape), Lanes.Of(Tiny));
            Lanes sum = Lanes.Zero;
            for (int j = 0; j < parts; j++, i++)
            {
                Lanes score = (Lanes.Of(value) - (shape * means[i])) * roots[i] * scale;
                sum += weights[i] * QuickNormal.UpperTail(score);
            }

            scratch[v] = sum;
        }
    }
}
