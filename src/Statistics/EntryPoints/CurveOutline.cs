namespace DoseGrain.Statistics;

/// <summary>A curve of the test and of the final analysis, with its defaults filled in.</summary>
public sealed class CurveOutline
{
    internal CurveOutline(Scenario scenario, int index)
    {
        Candidate candidate = scenario.TestCandidates[index];
        (Name, Model) = (scenario.TestCandidateNames[index], candidate.Model);
        Weight = candidate.Weight / scenario.TestCandidates.Sum(each => each.Weight);
        Formulas =
        [
            .. Model.Components.Select(response =>
                Model.Kinds.FirstOrDefault(kind => kind.Name == response.Type)?.Mean ?? response.Curve.Definition),
        ];
        var space = new FitSpace(Model, scenario.BoundsOf(candidate), DoseScale.Of(scenario.DoseRange, scenario.Model));
        Bounds = new OrderedDictionary<string, Interval>(
            from each in space.Searched.Zip(space.Axes)
            select KeyValuePair.Create(Model.Names[each.First], new Interval(each.Second.Low, each.Second.High)));
        HasDefaultBounds = space.Searched.Any(parameter => !space.HasOwnBounds[parameter]);
    }

    public string Name { get; }

    public Model Model { get; }

    /// <summary>The prior weight, as a share of all the curves' weights.</summary>
    public double Weight { get; }

    /// <summary>Each response's mean on the link's scale, as a formula in the dose x.</summary>
    public IReadOnlyList<string> Formulas { get; }

    /// <summary>The bounds of the fit, for the parameters that have any.</summary>
    public IReadOnlyDictionary<string, Interval> Bounds { get; }

    /// <summary>Whether some bounds are defaults, which give way to data that determine the fit well.</summary>
    public bool HasDefaultBounds { get; }
}
