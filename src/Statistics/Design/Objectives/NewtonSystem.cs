namespace DoseGrain.Statistics;

/// <summary>
/// The gradient and curvature of ln φ in a design's weights and doses. An objective states its curvature as a sum of
/// products f(x) f(y), and this differences each f in the dose, so that no objective needs a derivative in the dose.
/// </summary>
internal sealed class NewtonSystem
{
    private LaneArray doses;
    private LaneArray stencil;
    private LaneArray matrix;
    private LaneArray expanded;
    private double[] steps = [];
    private int count;
    private int vectors;
    private bool moves;

    /// <summary>The design's doses and, where they can move, two neighbours of each.</summary>
    public ReadOnlySpan<Lanes> Doses => doses.Slice(0, moves ? 3 * vectors : vectors);

    private int RowLength => moves ? 2 * vectors : vectors;

    /// <summary>The unit in which a dose moves; 0 for one that cannot.</summary>
    public double Step(int point) => steps[point];

    public void Reset(DesignMeasure design, DoseGrid grid)
    {
        count = design.Count;
        vectors = design.Vectors;
        moves = !grid.IsDiscrete;
        LaneArray.Reserve(ref doses, 3 * vectors);
        LaneArray.Reserve(ref expanded, RowLength);
        LaneArray.Reserve(ref matrix, 2 * count * RowLength);
        foreach (ref Lanes entry in matrix.Slice(0, (moves ? 2 * count : count) * RowLength))
        {
            entry = Lanes.Zero;
        }

        LaneMath.Copy(design.DoseLanes, doses.Slice(0, vectors));
        if (moves)
        {
            PlaceStencils(design, grid);
        }
    }

    /// <summary>Adds coefficient × f(x) f(y) to minus the second derivative towards x and y.</summary>
    /// <param name="feature">f at <see cref="Doses"/>.</param>
    public void Add(ReadOnlySpan<Lanes> feature, double coefficient)
    {
        if (!moves && vectors == 1)
        {
            AddOneVector(feature, coefficient);
            return;
        }

        Span<Lanes> f = expanded.Slice(0, RowLength);
        for (int v = 0; v < vectors; v++)
        {
            f[v] = feature[v];
            if (moves)
            {
                f[vectors + v] = Difference(feature, v, 0);
            }
        }

        ReadOnlySpan<double> entries = expanded.Scalars;
        for (int i = 0; i < count; i++)
        {
            LaneMath.AddTo(matrix.Slice(i * f.Length, f.Length), coefficient * entries[i], f);
            if (moves)
            {
                double entry = entries[(vectors * LaneArray.Width) + i];
                LaneMath.AddTo(matrix.Slice((count + i) * f.Length, f.Length), coefficient * entry, f);
            }
        }
    }

    /// <summary>
    /// Writes the curvature into a quadratic whose variables are the weights and then the doses. A dose's own term is
    /// taken as |w ψ″|, and the one in ψ′ is left out: that is exact at the optimum, and concave everywhere.
    /// </summary>
    public void Fill(BoxQuadratic quadratic, ReadOnlySpan<Lanes> sensitivity)
    {
        int size = moves ? 2 * count : count;
        quadratic.Reset(size, count);
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> entries = matrix.Scalars[(i * RowLength * LaneArray.Width)..];
            Span<double> row = quadratic.Row(i);
            entries[..count].CopyTo(row);
            if (moves)
            {
                entries.Slice(vectors * LaneArray.Width, count).CopyTo(row[count..]);
            }
        }

        for (int i = 0; moves && i < count; i++)
        {
            double bend = Difference(sensitivity, i / LaneArray.Width, 2)[i % LaneArray.Width];
            quadratic.Row(count + i)[count + i] += Math.Abs(bend) + 1e-18;
        }
    }

    /// <summary>w ψ′ of a point, for a move of one step.</summary>
    public double DoseGradient(ReadOnlySpan<Lanes> sensitivity, int point) =>
        Difference(sensitivity, point / LaneArray.Width, 0)[point % LaneArray.Width];

    private void AddOneVector(ReadOnlySpan<Lanes> feature, double coefficient)
    {
        ReadOnlySpan<double> entries = LaneMath.Scalars(feature);
        Span<Lanes> rows = matrix.Slice(0, count);
        Lanes scaled = feature[0] * coefficient;
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = LaneMath.MultiplyAdd(Lanes.Of(entries[i]), scaled, rows[i]);
        }
    }

    private Lanes Difference(ReadOnlySpan<Lanes> f, int v, int first) =>
        (stencil[(first * vectors) + v] * (f[vectors + v] - f[v]))
        + (stencil[((first + 1) * vectors) + v] * (f[(2 * vectors) + v] - f[v]));

    /// <summary>The neighbours lie one step to each side or, at the top dose, one and two steps down.</summary>
    private void PlaceStencils(DesignMeasure design, DoseGrid grid)
    {
        LaneArray.Reserve(ref stencil, 4 * vectors);
        LaneArray.Reserve(ref steps, count);
        stencil.Slice(0, 4 * vectors).Clear();
        LaneMath.Copy(design.DoseLanes, doses.Slice(vectors, vectors));
        LaneMath.Copy(design.DoseLanes, doses.Slice(2 * vectors, vectors));
        int block = vectors * LaneArray.Width;
        Span<double> coefficients = stencil.Scalars;
        for (int i = 0; i < count; i++)
        {
            double dose = design.Doses[i];
            double weight = design.Weights[i];
            double step = steps[i] = weight > 0 ? grid.Cell(dose) / grid.StepsPerCell : 0;
            (double a, double b) = dose + step > grid.Region.Max ? (-1, -2) : (1, -1);
            doses.Scalars[block + i] = dose + (a * step);
            doses.Scalars[(2 * block) + i] = dose + (b * step);
            coefficients[i] = weight * b / (a * (b - a));
            coefficients[block + i] = weight * a / (b * (a - b));
            coefficients[(2 * block) + i] = 2 * weight / (a * (a - b));
            coefficients[(3 * block) + i] = 2 * weight / (b * (b - a));
        }
    }
}
