namespace DoseGrain.Statistics;

/// <summary>The user's own curve. It runs as a list of arithmetic steps, and so can do nothing else.</summary>
internal sealed class FormulaCurve : Curve
{
    /// <summary>
    /// Dose 0 is approached from above, so that forms such as (c/x)^h and x^h log(x) take their limits.
    /// </summary>
    private const double NearZero = 1e-100;

    [ThreadStatic]
    private static LaneArray registers;

    private readonly Step[] steps;
    private readonly int mean;
    private readonly int[] derivatives;

    private FormulaCurve(string text, Tape tape, Parameter[] parameters)
        : base(parameters)
    {
        Definition = string.Concat(text.Where(character => !char.IsWhiteSpace(character)));
        steps = [.. tape.Steps];
        mean = tape.Mean;
        derivatives = [.. tape.Gradient];
    }

    public override string Definition { get; }

    public bool UsesDose => steps.Any(step => step.Operation == Operation.Dose);

    public static FormulaCurve Compile(string text, IReadOnlyList<string> names)
    {
        Require.That(names.Count > 0, "parameters", "The formula has no parameters.", "List them with their values.");
        Require.AtMost("parameters", names.Count, Limits.Parameters, "parameters");
        foreach (string name in names)
        {
            Require.That(!Tape.IsReserved(name), $"parameters.{name}", $"The name '{name}' is taken.", "Use another.");
        }

        Tape tape = Require.Under("mean", () => new Tape(FormulaParser.Parse(text), names));
        var parameters = new Parameter[names.Count];
        ulong linear = 0;
        for (int k = 0; k < names.Count; k++)
        {
            ulong bit = 1UL << k;
            Require.That(
                (tape.Dependencies(tape.Mean) & bit) != 0,
                $"parameters.{names[k]}",
                $"The formula does not depend on '{names[k]}'.",
                "Remove the parameter, or use it.");
            bool isLinear = (tape.Dependencies(tape.Gradient[k]) & (linear | bit)) == 0;
            linear |= isLinear ? bit : 0;
            parameters[k] = isLinear ? new Parameter(names[k]) : Searched(names[k], tape, bit);
        }

        return new FormulaCurve(text, tape, parameters);
    }

    public override Lanes Evaluate(Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        Span<Lanes> values = Run(Vector512.ConditionalSelect(Vector512.IsZero(x), Lanes.Of(NearZero), x), theta);
        for (int k = 0; k < derivatives.Length; k++)
        {
            gradient[k] = values[derivatives[k]];
        }

        return values[mean];
    }

    public override void Check(ReadOnlySpan<double> theta, Interval doses)
    {
        Lanes[] spread = [.. theta.ToArray().Select(Lanes.Of)];
        double top = Math.Min(doses.High, DoseLine.Far);
        Span<Lanes> values = Run(Vector512.Create(NearZero, NearZero * NearZero, doses.Low, top, 1, 1, 1, 1), spread);
        double limit = values[mean][0];
        Require.That(
            doses.Low > 0 || doses.High < 0 || Math.Abs(limit - values[mean][1]) <= 1e-6 * (1 + Math.Abs(limit)),
            "mean",
            "The formula has no finite value at dose 0.",
            "Start the doses above 0, or shift the dose, as in log(x + 1).");

        // One saturated exponential acts as infinity does. Two may be divided by each other, and would mislead.
        int saturatedAtLow = 0;
        int saturatedAtTop = 0;
        foreach (Step step in steps.AsSpan(0, mean + 1))
        {
            bool isExp = step.Operation == Operation.Exp;
            saturatedAtLow += isExp && values[step.Left][2] > LaneMath.LargestExponent && doses.Low != 0 ? 1 : 0;
            saturatedAtTop += isExp && values[step.Left][3] > LaneMath.LargestExponent && top != 0 ? 1 : 0;
        }

        Require.That(
            saturatedAtLow < 2 && saturatedAtTop < 2,
            "mean",
            "The formula's powers or exponentials overflow within the dose range.",
            "Write a ratio of them as one, as in 1 / (1 + exp(b * (c - x))).");
    }

    private static Parameter Searched(string name, Tape tape, ulong bit)
    {
        double reach = (tape.Exponents & bit) != 0 ? 10 : 100;
        bool keepsSign = ((tape.SignBound | tape.Exponents) & bit) != 0;
        return new Parameter(name, (_, planned) => Around(planned, reach, keepsSign)) { GuessedBounds = true };
    }

    private static Axis Around(double planned, double reach, bool keepsSign)
    {
        double size = planned == 0 ? 1 : Math.Abs(planned);
        return keepsSign && planned != 0
            ? Axis.Ratio(Math.Min(planned / reach, planned * reach), Math.Max(planned / reach, planned * reach), 48)
            : Axis.Signed(size / 4, size * reach, 96);
    }

    private Span<Lanes> Run(Lanes x, ReadOnlySpan<Lanes> theta)
    {
        LaneArray.Reserve(ref registers, steps.Length);
        Span<Lanes> values = registers.Slice(0, steps.Length);
        for (int i = 0; i < values.Length; i++)
        {
            ref readonly Step step = ref steps[i];
            values[i] = step.Operation switch
            {
                Operation.Number => Lanes.Of(step.Number),
                Operation.Dose => x,
                Operation.Parameter => theta[step.Left],
                Operation.Add => values[step.Left] + values[step.Right],
                Operation.Subtract => values[step.Left] - values[step.Right],
                Operation.Multiply => values[step.Left] * values[step.Right],
                Operation.Divide => values[step.Left] / values[step.Right],
                _ => Function(step.Operation, in values[step.Left]),
            };
        }

        return values;
    }

    private static Lanes Function(Operation function, in Lanes argument) => function switch
    {
        Operation.Exp => LaneMath.Exp(argument),
        Operation.Log => Vector512.Log(argument),
        Operation.LogOfBase => LaneMath.LogOfBase(argument),
        Operation.Sqrt => Vector512.Sqrt(argument),
        Operation.Sin => Vector512.Sin(argument),
        Operation.Cos => Vector512.Cos(argument),
        Operation.Pnorm => StandardNormal.Cdf(argument),
        _ => StandardNormal.Density(argument),
    };
}
