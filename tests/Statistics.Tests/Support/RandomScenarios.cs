namespace DoseGrain.Statistics.Tests;

/// <summary>
/// Seeded scenarios over all models and criteria, with steep and nearly flat curves and doses of any size.
/// </summary>
internal sealed class RandomScenarios
{
    private static readonly string[] Types = [.. Model.Kinds.Select(kind => kind.Name), "formula"];

    private readonly Random random;
    private readonly bool extreme;

    /// <param name="extreme">Whether curves may be very steep or nearly flat.</param>
    public RandomScenarios(int seed, bool extreme)
    {
        random = new Random(unchecked(seed * 7919) + 13);
        this.extreme = extreme;
        Top = Spread(1e-9, 1e6);
    }

    /// <summary>The top dose.</summary>
    public double Top { get; }

    public Model AnyCurve() => Curve(Pick(Types));

    public Model Curve(string type)
    {
        double e0 = Pick(0, Between(-1, 1));
        double effect = Pick(1, 1, -1) * (Wild() ? Spread(1e-6, 30) : Between(0.5, 2));
        double half = Top * (Wild() ? Spread(1e-5, 100) : Spread(0.03, 0.8));
        double hill = Wild() ? Spread(0.2, 60) : Spread(0.7, 6);
        double width = Top * (Wild() ? Spread(1e-3, 10) : Spread(0.05, 0.3));
        return type switch
        {
            "linear" => CurveOf(type, e0, effect / Top),
            "quadratic" => CurveOf(type, e0, 2 * effect / Top, -effect * Between(0.3, 2) / (Top * Top)),
            "emax" => CurveOf(type, e0, effect, half),
            "sigmoid-emax" => CurveOf(type, e0, effect, half, hill),
            "logistic4" => CurveOf(type, e0, e0 + effect, half, hill),
            "log-linear" => CurveOf(type, e0, effect / 3, half),
            "exponential" => CurveOf(type, e0, effect * Math.Exp(-Math.Min(Top / (3 * width), 40)), 3 * width),
            "logistic" => CurveOf(type, e0, effect, Top * Between(0.2, 0.8), width),
            "beta" => CurveOf(type, e0, effect, hill / 2, Spread(0.3, 3), 1.2 * Top),
            "probit" => random.Next(2) == 0
                ? CurveOf(type, -Top * Between(0.2, 0.8) / width, 1 / width)
                : CurveOf(type, Between(-2, 0), Between(2, 6) / Top, -Between(1, 5) / (Top * Top)),
            _ => Pick(
                Formula("a + b*x/(x + c)", e0, effect, half),
                Formula("a + b*(1 - exp(-x/c))", e0, effect, half),
                Formula("a + b/(1 + (c/x)^d)", e0, effect, half, Math.Min(hill, 5)),
                Formula("a + b*x*exp(-c*x)", e0, effect / half, 1 / half)),
        };
    }

    /// <summary>Any design problem. Many have no meaning, and should be refused.</summary>
    public Scenario Any()
    {
        bool several = random.Next(8) == 0;
        Model model = several ? Pair(Curve("emax"), Curve(Pick("emax", "emax", "linear", "exponential"))) : AnyCurve();
        model = random.Next(6) == 0 ? model.Fix(model.Names[0]) : model;
        DoseRegion doses = Region();
        var scenario = new Scenario
        {
            Doses = doses,
            Model = model,
            Criterion = AnyCriterion(model, nested: false),
            Response = several ? new NormalResponse([1, Spread(0.3, 3)]) { Correlation = Between(-0.8, 0.8) }
                : random.Next(6) == 0 ? new BinaryResponse(
                    model.Type == "probit" ? Link.Identity : Pick(Link.Logit, Link.Probit))
                : new NormalResponse([Spread(0.1, 2)]),
            Patients = random.Next(20, 600),
            Robust = random.Next(7) == 0 ? Robust(model) : null,
        };
        double[] first =
            [.. Enumerable.Range(0, random.Next(2, 7)).Select(i => doses.Min + ((Top - doses.Min) * i / 6))];
        return random.Next(3) == 0
            ? scenario with { Stages = [new(Between(0.1, 0.8), Doses: first), new()] }
            : scenario;
    }

    public double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Some doses in the range, with weights that sum to 1.</summary>
    public DesignMeasure Design(int doses)
    {
        DesignMeasure design = DesignMeasure.Of(
            Enumerable.Range(0, doses).Select(_ => Math.Clamp(Between(-0.1, 1.1), 0, 1) * Top),
            Enumerable.Range(0, doses).Select(_ => Between(0.1, 1)));
        return design.Scaled(1 / design.Total);
    }

    private bool Wild() => extreme && random.Next(3) == 0;

    private double Spread(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    private DoseRegion Region()
    {
        int count = random.Next(4, 10);
        double[] levels = [.. Enumerable.Range(0, count).Select(i => Top * Math.Pow(i / (count - 1.0), 1.7))];
        return random.Next(12) switch
        {
            0 or 1 => DoseRegion.OfLevels(levels),
            2 => DoseRegion.OfLevels(
                levels,
                [.. levels.Select(_ => Pick(0, Between(0, 0.1)))],
                [.. levels.Select(_ => Pick(1, Between(0.25, 0.5)))]),
            3 => DoseRegion.Stepped(0, Top, Top / random.Next(20, 400)),
            4 => DoseRegion.Between(Top * Spread(1e-4, 0.2), Top),
            5 => DoseRegion.Between(0, Pick(Top, double.PositiveInfinity)),
            _ => DoseRegion.Between(0, Top),
        };
    }

    private Criterion AnyCriterion(Model model, bool nested)
    {
        bool several = model.Components.Count > 1;
        string? response = several ? "efficacy" : null;
        Model rival = Curve(Pick("linear", "linear", "emax", "quadratic", "exponential", "log-linear"));
        rival = model.Type == "probit" && random.Next(2) == 0 ? CurveOf("probit", 0, 1 / Top) : rival;
        rival = several ? Pair(rival, Curve("linear")) : rival;
        double effect = Math.Abs(model.Mean(Top * Between(0.1, 1)) - model.Mean(0));
        return random.Next(nested ? 9 : 11) switch
        {
            0 or 1 => new DCriterion(),
            2 => new DCriterion([.. model.Free.TakeLast(random.Next(1, 3)).Select(k => model.Names[k])]),
            3 => new CCriterion(
                [.. model.Free.Select(k => Pick(0, Between(-1, 1)) / (Math.Abs(model.Values[k]) + 1e-20))]),
            4 or 6 when several => new BestDoseCriterion([1, Spread(0.3, 2)]),
            4 => new EdpCriterion([Between(0.05, 0.95)]),
            5 => new EdpCriterion(
                [0.1, 0.5, 0.9],
                Pick(EdpBasis.Range, EdpBasis.Range, EdpBasis.Asymptote))
            { Response = response },
            6 or 7 => new MedCriterion(effect) { Response = response },
            8 => new TCriterion(new Rival(rival)),
            9 => new DtCriterion(new Rival(rival), Between(0, 1)),
            _ => new CompoundCriterion(
                [new(AnyCriterion(model, true), Between(0.1, 1)), new(AnyCriterion(model, true))]),
        };
    }

    private Robustness Robust(Model model)
    {
        RobustMethod method = Pick(RobustMethod.Bayesian, RobustMethod.Maximin);
        if (model.Components.Count == 1 && random.Next(2) == 0)
        {
            return Candidates(method, model, Curve("emax"), AnyCurve());
        }

        return Ranges(
            method,
            [
                .. model.Free.TakeLast(random.Next(1, 3)).Where(k => model.Values[k] != 0).Select(k =>
                {
                    double[] ends = [model.Values[k] / Between(1.1, 2), model.Values[k] * Between(1.1, 2)];
                    return (model.Names[k], ends.Min(), ends.Max());
                }),
            ]);
    }
}
