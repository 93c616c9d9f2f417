namespace DoseGrain.Statistics;

/// <summary>The user's own curve. It runs as a list of arithmetic steps, so it cannot run other code.</summary>
/// <param name="roles">Null for a parameter in which the formula is linear.</param>
internal sealed class FormulaCurve(string text, Tape tape, IEnumerable<string> names, ParameterRole?[] roles)
    : Curve([.. names.Zip(roles, Define)])
{
    /// <summary>
    /// Dose 0 is approached from above, so that forms such as (c/x)^h and x^h log(x) take their limits.
    /// </summary>
    private const double NearZero = 1e-100;

    /// <summary>The points at which a formula is checked for poles, as shares of the dose range.</summary>
    private static readonly DesignMeasure Shares = DoseLine.Spread(0, 1, 104, 24);

    /// <summary>The multiples of its planning value at which a parameter is tried on the other side of 0.</summary>
    private static readonly double[] OtherSide = [0, -1 / FormulaBounds.Reach, -0.1, -1, -10, -FormulaBounds.Reach];

    [ThreadStatic]
    private static LaneArray registers;

    private readonly Step[] steps = [.. tape.Steps];
    private readonly int mean = tape.Mean;
    private readonly int[] derivatives = [.. tape.Gradient];

    public override string Definition { get; } = string.Concat(text.Where(character => !char.IsWhiteSpace(character)));

    public bool UsesDose => steps.Any(step => step.Operation == Operation.Dose);

    public bool IsExponent(int parameter) => roles[parameter]?.HasFlag(ParameterRole.Exponent) == true;

    public static FormulaCurve Compile(string text, IReadOnlyList<string> names)
    {
        Require.That(names.Count > 0, "parameters", "The formula has no parameters.", "List them with their values.");
        Require.AtMost("parameters", names.Count, Limits.Parameters, "parameters");
        foreach (string name in names)
        {
            Require.That(!Tape.IsReserved(name), $"parameters.{name}", $"The name '{name}' is taken.", "Use another.");
        }

        Tape tape = Require.Under("mean", () => new Tape(FormulaParser.Parse(text), names));
        var roles = new ParameterRole?[names.Count];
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
            roles[k] = isLinear ? null : tape.RoleOf(k);
        }

        return new FormulaCurve(text, tape, names, roles);
    }

    [MethodImpl(Kernel.Options)]
    public override Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        Span<Lanes> values = Run(AboveZero(x), theta);
        for (int k = 0; k < derivatives.Length; k++)
        {
            gradient[k] = values[derivatives[k]];
        }

        return values[mean];
    }

    public override void Check(ReadOnlySpan<double> theta, Interval doses)
    {
        double top = Math.Min(doses.High, DoseLine.Far);
        Span<Lanes> values = Run(Vector512.Create(NearZero, 1, doses.Low, top, 1, 1, 1, 1), theta);
        Require.That(
            doses.Low > 0 || doses.High < 0 || double.IsFinite(values[mean][0]),
            "mean",
            "The formula has no finite value at dose 0.",
            "Start the doses above 0, or shift the dose, as in log(x + 1).");

        // One overflowing exponential acts like infinity. The ratio of two would be a wrong finite number.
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

    public override bool DivergesAtZero(ReadOnlySpan<double> theta)
    {
        Lanes near = Run(Vector512.Create(NearZero, NearZero * NearZero, 1, 1, 1, 1, 1, 1), theta)[mean];
        return !(Math.Abs(near[0] - near[1]) <= 1e-6 * (1 + Math.Abs(near[0])));
    }

    /// <summary>Every divisor keeps its sign, and every logarithm and root has a value.</summary>
    public override bool IsRegular(ReadOnlySpan<double> theta, DoseScale doses)
    {
        Span<bool> positive = stackalloc bool[mean + 1];
        for (int v = 0; v < Shares.Vectors; v++)
        {
            Span<Lanes> values = Run(AboveZero(doses.Min + (Shares.DoseLanes[v] * (doses.Max - doses.Min))), theta);
            for (int i = 0; i <= mean; i++)
            {
                Lanes divisor = steps[i].Operation == Operation.Divide ? values[steps[i].Right] : Lanes.One;
                positive[i] = v == 0 ? divisor[0] > 0 : positive[i];
                if (!Vector512.GreaterThanAll(positive[i] ? divisor : -divisor, Lanes.Zero)
                    || !Vector512.EqualsAll(values[i], values[i]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public override Axis? DefaultBounds(int parameter, ReadOnlySpan<double> theta, DoseScale doses) =>
        roles[parameter] is not { } role ? null
        : KeepsSign(parameter, role, [.. theta], doses) ? FormulaBounds.OfOneSign(role, theta[parameter], doses)
        : FormulaBounds.OfBothSigns(role, theta[parameter], doses);

    /// <summary>The outer bounds include both signs, since <see cref="IsRegular"/> checks the estimates.</summary>
    public override Axis OuterBounds(int parameter, Axis usual, DoseScale doses)
    {
        double least = Math.Min(Math.Abs(usual.Low), Math.Abs(usual.High));
        double reach = OuterReach * Math.Max(Math.Abs(usual.Low), Math.Abs(usual.High));
        return usual.IsLogarithmic
            ? Axis.Signed(least / OuterReach, -reach, reach, 2 * usual.Points)
            : usual.Over(-reach, reach);
    }

    private static Parameter Define(string name, ParameterRole? role) => new(name)
    {
        GuessedBounds = role is not null,
        IsDose = (role & (ParameterRole.Shift | ParameterRole.Scale)) > 0,
    };

    private static Lanes AboveZero(Lanes x) => Vector512.ConditionalSelect(Vector512.IsZero(x), Lanes.Of(NearZero), x);

    private bool KeepsSign(int parameter, ParameterRole role, double[] theta, DoseScale doses)
    {
        double planned = theta[parameter];
        return planned != 0
            && (role.HasFlag(ParameterRole.Exponent)
                || (role.HasFlag(ParameterRole.Singular) && !OtherSide.All(Works)));

        bool Works(double multiple)
        {
            theta[parameter] = multiple * planned;
            return IsRegular(theta, doses);
        }
    }

    [MethodImpl(Kernel.Options)]
    private Span<Lanes> Run(Lanes x, ReadOnlySpan<double> theta)
    {
        Span<Lanes> spread = stackalloc Lanes[theta.Length];
        for (int k = 0; k < theta.Length; k++)
        {
            spread[k] = Lanes.Of(theta[k]);
        }

        return Run(x, spread);
    }

    [MethodImpl(Kernel.Options)]
    private Span<Lanes> Run(Lanes x, scoped ReadOnlySpan<Lanes> theta)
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

    [MethodImpl(Kernel.Options)]
    private static Lanes Function(Operation function, in Lanes argument) => function switch
    {
        Operation.Exp => LaneMath.Exp(argument),
        Operation.Log => LaneMath.Log(argument),
        Operation.LogOfBase => LaneMath.LogOfBase(argument),
        Operation.Sqrt => Vector512.Sqrt(argument),
        Operation.Sin => LaneByLane(Math.Sin, argument),
        Operation.Cos => LaneByLane(Math.Cos, argument),
        Operation.Pnorm => StandardNormal.Cdf(argument),
        _ => StandardNormal.Density(argument),
    };

    /// <summary>The runtime's vector sine changes its method, and its last bits, if any one lane is large.</summary>
    private static Lanes LaneByLane(Func<double, double> function, Lanes x)
    {
        for (int lane = 0; lane < LaneArray.Width; lane++)
        {
            LaneMask.At(ref x, lane) = function(x[lane]);
        }

        return x;
    }
}
