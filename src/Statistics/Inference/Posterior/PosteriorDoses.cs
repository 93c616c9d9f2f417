namespace DoseGrain.Statistics;

/// <summary>
/// The doses at which the posterior knows the curve, each under a row number. The study's own arms or levels come
/// first, with the control in row 0. Further doses, such as those of a compared design between the levels, give
/// evidence but count for no decision. Comparators are off the curve, and have no row.
/// </summary>
internal sealed class PosteriorDoses
{
    private readonly ArmLayout? layout;

    /// <param name="scenario">The result of <see cref="Scenario.Placed"/>, with arms or levels.</param>
    /// <param name="further">Keys beyond those that the scenario names.</param>
    public PosteriorDoses(Scenario scenario, IEnumerable<double> further)
    {
        layout = scenario.Layout;
        double[] own = EffectDoses.Of(scenario);
        IEnumerable<double> designed = scenario.Stages.SelectMany(stage => stage.Doses ?? [])
            .Concat(scenario.Compare.SelectMany(design => design.Doses))
            .Select(dose => Math.Clamp(dose, scenario.Doses.Min, scenario.Doses.Max));
        Arms = own.Length;
        Keys = [.. own.Union(designed.Concat(further).Where(key => !IsComparator(key)))];
        Regimens = [.. Keys.Select(key => layout is null ? 0 : (int)((key - Keys[0]) / layout.Stretch))];
        Doses = [.. Keys.Zip(Regimens, (key, r) => layout?.At(key)?.Dose ?? (key - (layout?.Regimens[r].Offset ?? 0)))];
        ByDose = [.. Enumerable.Range(1, Arms - 1).OrderBy(row => Doses[row])];
        var labels = new ArmLabels(layout);
        Listed = layout?.Arms ?? [.. own.Select(labels.ArmAt)];
    }

    /// <summary>The number of rows that are the study's own arms or levels.</summary>
    public int Arms { get; }

    public int Count => Keys.Length;

    public double[] Keys { get; }

    public double[] Doses { get; }

    /// <summary>The index of each row's regimen.</summary>
    public int[] Regimens { get; }

    /// <summary>
    /// The rows of the study's doses, least dose first. Equal doses keep the order of their regimens.
    /// </summary>
    public int[] ByDose { get; }

    /// <summary>The arms as results list them, comparators included.</summary>
    public TrialArm[] Listed { get; }

    /// <returns>−1 for a key without a row.</returns>
    public int RowOf(double key) => Keys.AsSpan().IndexOf(key);

    public TrialArm ArmAt(int row) => Array.Find(Listed, arm => arm.Key == Keys[row])!;

    /// <summary>Takes some doses out of a design, and leaves the other doses' weights as they are.</summary>
    public void Remove(DoseSet some, DesignMeasure design)
    {
        for (int i = design.Count - 1; i >= 0; i--)
        {
            if (some.Has(RowOf(design.Doses[i])))
            {
                design.RemoveAt(i);
            }
        }
    }

    public bool IsComparator(double key) => layout is { Comparators: [var first, ..] } && key >= first.Key;

    /// <summary>Whether every one of these keys has a row or is a comparator's.</summary>
    public bool Covers(ReadOnlySpan<double> keys)
    {
        foreach (double key in keys)
        {
            if (RowOf(key) < 0 && !IsComparator(key))
            {
                return false;
            }
        }

        return true;
    }
}
