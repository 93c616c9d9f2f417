namespace DoseGrain.Statistics;

/// <summary>
/// A curve for each response, with values for its parameters. The factories throw
/// <see cref="InvalidScenarioException"/> with keys relative to the model.
/// </summary>
public sealed partial class Model
{
    private const string MultiType = "multi";
    private const string FormulaType = "formula";

    private readonly bool[] known;

    private Model(string type, IReadOnlyList<Component> components, double[] values, bool[] known)
    {
        Type = type;
        Components = components;
        Values = values;
        this.known = known;
        Definitions = [.. components.SelectMany(component => component.Curve.Parameters)];
        Names =
            [.. components.SelectMany(c => c.Curve.Parameters.Select(p => IsMulti ? $"{c.Name}.{p.Name}" : p.Name))];
        Free = [.. Enumerable.Range(0, values.Length).Where(k => !known[k] && !Definitions[k].Constant)];
    }

    /// <summary>The built-in curves. The types formula and multi have their own factories.</summary>
    public static IReadOnlyList<CurveKind> Kinds { get; } =
    [
        PolynomialCurve.Linear,
        PolynomialCurve.Quadratic,
        EmaxCurve.Kind,
        HillCurve.SigmoidEmax,
        HillCurve.Logistic4,
        LogLinearCurve.Kind,
        ExponentialCurve.Kind,
        LogisticCurve.Kind,
        BetaCurve.Kind,
        ProbitCurve.Kind,
    ];

    public string Type { get; }

    /// <summary>The response names of a multi model; otherwise the single name "response".</summary>
    public IReadOnlyList<string> Responses => [.. Components.Select(component => component.Name)];

    /// <summary>Every parameter in order, fixed ones too; in a multi model named like efficacy.ed50.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        new OrderedDictionary<string, double>(Names.Select((name, k) => KeyValuePair.Create(name, Values[k])));

    /// <summary>The parameters marked as known.</summary>
    public IReadOnlyList<string> Fixed => [.. Names.Where((_, k) => known[k])];

    internal IReadOnlyList<Component> Components { get; }

    internal IReadOnlyList<Parameter> Definitions { get; }

    internal string[] Names { get; }

    internal double[] Values { get; }

    /// <summary>The indices of the parameters to estimate.</summary>
    internal int[] Free { get; }

    /// <summary>The most free parameters of any one response: the fewest doses that can identify the model.</summary>
    internal int DosesNeeded => Components.Max(component => Free.Count(component.Holds));

    internal bool IsMulti => Type == MultiType;

    /// <summary>A built-in curve.</summary>
    public static Model Of(string type, IReadOnlyDictionary<string, double> values)
    {
        CurveKind kind = KindOf(type);
        Curve curve = kind.Forms[kind.Optional.Count(values.ContainsKey)];
        foreach (Parameter parameter in curve.Parameters)
        {
            Require.That(
                values.ContainsKey(parameter.Name),
                parameter.Name,
                "The value is missing.",
                $"The mean is {kind.Mean}.");
        }

        return Single(type, curve, values).With(values);
    }

    /// <summary>The user's own curve: arithmetic in the dose x and the parameters.</summary>
    public static Model Formula(string mean, IReadOnlyDictionary<string, double> parameters)
    {
        Model model = Single(FormulaType, FormulaCurve.Compile(mean, [.. parameters.Keys]), parameters);
        return Require.Under("parameters", () => model.With(parameters));
    }

    /// <summary>Several responses, each with its own curve.</summary>
    public static Model Multi(IReadOnlyList<KeyValuePair<string, Model>> responses)
    {
        Require.That(responses.Count > 0, "responses", "There are no responses.", "Give each a name and a curve.");
        Require.AtMost("responses", responses.Count, Limits.Responses, "responses");
        Require.AtMost("responses", responses.Sum(pair => pair.Value.Values.Length), Limits.Parameters, "parameters");
        var components = new List<Component>();
        int offset = 0;
        foreach ((string name, Model model) in responses)
        {
            string key = $"responses.{name}";
            Require.That(!model.IsMulti, key, "A response has several responses itself.", "Give it one curve.");
            Require.That(
                name.Length > 0 && !name.Contains('.') && components.All(other => other.Name != name),
                key,
                "The name of a response is empty, has a dot or is used twice.",
                "Give it a plain name of its own.");
            components.Add(model.Components[0] with { Name = name, Offset = offset });
            offset += model.Values.Length;
        }

        return new Model(
            MultiType,
            components,
            [.. responses.SelectMany(pair => pair.Value.Values)],
            [.. responses.SelectMany(pair => pair.Value.known)]);
    }

    /// <summary>
    /// The same model with other values for some parameters or constants. Its clinical terms are kept, unless they are
    /// among the values.
    /// </summary>
    public Model With(IReadOnlyDictionary<string, double> values) =>
        HasClinicalTerms ? Restated(values, null) : WithParameters(values);

    private Model WithParameters(IReadOnlyDictionary<string, double> values)
    {
        double[] changed = [.. Values];
        foreach ((string name, double value) in values)
        {
            int index = IndexOf(name, name);
            Action<string, double> check = Definitions[index].Positive ? Require.Positive : Require.Ordinary;
            check(name, value);
            changed[index] = value;
        }

        return AtEstimates(changed);
    }

    /// <summary>The same model with more parameters fixed.</summary>
    public Model Fix(params IReadOnlyList<string> names)
    {
        bool[] marked = [.. known];
        for (int i = 0; i < names.Count; i++)
        {
            marked[IndexOf(names[i], Invariant($"fixed.{i}"))] = true;
        }

        return new Model(Type, Components, Values, marked);
    }

    /// <summary>The curve of one response at a dose, on the model's own scale.</summary>
    public double Mean(double dose, int response = 0) =>
        Components[response].Curve.Mean(dose, Values[Components[response].Range]);

    /// <summary>The expected outcome: the curve, or for a binary response the probability.</summary>
    public double Expected(Response response, double dose, int index = 0) =>
        response.CreateFamily(Components.Count).Expected(Lanes.Of(Mean(dose, index)))[0];

    /// <summary>Whether another model has the same curves and values, whichever parameters are fixed.</summary>
    public bool IsSameCurve(Model other) => SameForm(other) && Values.SequenceEqual(other.Values);

    /// <summary>The same model at computed values, which skip the checks that input gets.</summary>
    internal Model AtEstimates(ReadOnlySpan<double> values) => new(Type, Components, values.ToArray(), known);

    /// <summary>Refuses a range of one parameter at whose ends the model is not defined. The key is its name.</summary>
    internal void CheckRange(string name, Interval range, DoseRegion doses)
    {
        _ = IndexOf(name, name);
        Require.Ordered(name, range);
        foreach (double end in (double[])[range.Low, range.High])
        {
            try
            {
                WithParameters(new Dictionary<string, double> { [name] = end })
                    .Check(new Interval(doses.Min, doses.Max));
            }
            catch (InvalidScenarioException fault)
            {
                throw new InvalidScenarioException(name, fault.Problem, fault.Remedy);
            }
        }
    }

    /// <summary>Whether another model differs only in its values and in which parameters are fixed.</summary>
    internal bool SameForm(Model other) =>
        Names.SequenceEqual(other.Names)
        && Components.Zip(other.Components).All(
            pair => pair.First.Type == pair.Second.Type && pair.First.Curve.Definition == pair.Second.Curve.Definition);

    /// <param name="key">The key to blame if there is no such parameter.</param>
    internal int IndexOf(string name, string key)
    {
        int index = Array.IndexOf(Names, name);
        if (index < 0)
        {
            throw new InvalidScenarioException(
                key,
                $"The {Type} model has no parameter '{name}'.",
                $"Use one of {string.Join(", ", Names)}.");
        }

        return index;
    }

    /// <summary>Refuses a model that is not defined on all these doses.</summary>
    internal void Check(Interval doses)
    {
        foreach (Component component in Components)
        {
            try
            {
                component.Curve.Check(Values.AsSpan(component.Range), doses);
            }
            catch (InvalidScenarioException fault) when (IsMulti)
            {
                throw fault.Under($"responses.{component.Name}");
            }
        }
    }

    private static CurveKind KindOf(string type) =>
        Kinds.FirstOrDefault(known => known.Name == type) ?? throw new InvalidScenarioException(
            "type",
            $"There is no curve '{type}'.",
            $"Use one of {string.Join(", ", Kinds.Select(known => known.Name))}.");

    /// <inheritdoc cref="Curve.IsRegular"/>
    internal bool IsRegular(ReadOnlySpan<double> values, DoseScale doses)
    {
        bool regular = true;
        for (int r = 0; r < Components.Count; r++)
        {
            regular &= Components[r].Curve.IsRegular(values[Components[r].Range], doses);
        }

        return regular;
    }

    internal Component ComponentOf(int parameter) => Components.First(component => component.Holds(parameter));

    private static Model Single(string type, Curve curve, IReadOnlyDictionary<string, double> values) => new(
        type,
        [new Component("response", type, curve, 0)],
        [.. curve.Parameters.Select(parameter => values[parameter.Name])],
        new bool[curve.Parameters.Count]);
}
