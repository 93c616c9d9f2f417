using System.Numerics;

namespace DoseGrain.Statistics;

/// <summary>
/// Finds crossings and extremes over the dose range, for one function of the curves: a response, or a utility.
/// </summary>
internal sealed partial class CurveProbe
{
    /// <summary>
    /// A turning point whose grid value has this share of an effect may reach it between grid points.
    /// </summary>
    private const double NearEnough = 0.8;

    /// <summary>The grid size for a curve that is not monotone. A formula may turn often, and gets more.</summary>
    private const int EvenDoses = 40;
    private const int EvenDosesOfFormula = 216;
    private const int ClosingDoses = 24;

    /// <summary>An effect below this share of the curve's value at the lowest dose is rounding error.</summary>
    private const double LeastEffect = 1e-11;
    private const double Underflow = 1e-200;

    /// <summary>An effect counts as reached within this relative error, as it may be at the top dose.</summary>
    private const double ReachTolerance = 1e-14;

    /// <summary>A sum that is below this share of its terms is 0.</summary>
    private const double Cancellation = 1e-12;

    /// <summary>
    /// A root's bracket is narrowed to this share of its distance from the lowest dose, or to rounding error. The
    /// secant's error is then about the square of that share.
    /// </summary>
    private const double RootWidth = 1e-8;
    private const double DoseRounding = 1e-15;
    private const int MostRootRounds = 200;

    /// <summary>A turning point gets this many narrowings of its bracket, and at most as many Newton steps.</summary>
    private const int TurnRounds = 4;
    private const double StepTolerance = 1e-6;

    /// <summary>Where to look around a secant's estimate, as shares of the way to each end of the bracket.</summary>
    private static readonly Lanes Cluster = Vector512.Create(-0.5, -0.05, -1e-3, -1e-6, 1e-6, 1e-3, 0.05, 0.5);

    private readonly Family family;
    private readonly double benefitSign;
    private readonly double min;
    private readonly double offset;
    private readonly DesignMeasure coarse;
    private readonly DesignMeasure fine;
    private readonly LaneArray values;
    private readonly double[] coefficients;
    private DesignMeasure grid;
    private bool asProbability;

    /// <summary>The response whose curve is the function; null for a probability or a utility.</summary>
    private Component? plain;

    private Lanes linkSlope;

    /// <param name="benefit">The only direction in which effects count; null for both.</param>
    /// <param name="regimen">Where the predictor is over arms' keys: the regimen whose curve is probed.</param>
    public CurveProbe(Predictor predictor, Family family, DoseRegion doses, Benefit? benefit, Regimen? regimen = null)
    {
        (doses, offset) = (regimen?.Range ?? doses, regimen?.Offset ?? 0);
        benefitSign = SignOf(benefit);
        Predictor = predictor;
        this.family = family;
        min = doses.Min;
        coarse = DoseLine.Spread(doses.Min, doses.Max, LaneArray.Width, 0);
        bool ownFormula = predictor.Model.Components.Any(component => IsOwnFormula(component.Curve));
        grid = fine = DoseLine.Spread(doses.Min, doses.Max, ownFormula ? EvenDosesOfFormula : EvenDoses, ClosingDoses);
        values = new LaneArray(Math.Max(coarse.Vectors, fine.Vectors));
        coefficients = new double[predictor.Responses];
    }

    public Predictor Predictor { get; }

    /// <summary>The dose of the control.</summary>
    public double Control => min;

    /// <summary>+1 or −1: whether the function had risen or fallen at the last crossing found.</summary>
    public double Direction { get; private set; }

    public bool HasBenefit => benefitSign != 0;

    private ReadOnlySpan<double> Values => values.Scalars[..grid.Count];

    /// <summary>+1, −1, or 0 where both directions count.</summary>
    public static double SignOf(Benefit? benefit) => benefit switch
    {
        Benefit.Higher => 1,
        Benefit.Lower => -1,
        _ => 0,
    };

    public void Focus(int response, bool probability)
    {
        coefficients.AsSpan().Clear();
        coefficients[response] = 1;
        asProbability = probability;
        plain = probability ? null : Predictor.Model.Components[response];
        Tabulate(Predictor.Model.Components[response].Curve.IsMonotone ? coarse : fine);
    }

    public void FocusOnUtility(double benefit, double harm)
    {
        coefficients.AsSpan().Clear();
        coefficients[0] = benefit;
        coefficients[1] = -harm;
        asProbability = false;
        plain = null;
        Tabulate(fine);
    }

    public bool IsNegligible(double effect) => !(Math.Abs(effect) > (LeastEffect * Math.Abs(Values[0])) + Underflow);

    public bool IsHarm(double effect) => benefitSign * effect < 0;

    /// <summary>
    /// The dose of the largest effect over the lowest dose, in the direction of any stated benefit. For a curve that
    /// only harms, the top dose.
    /// </summary>
    public double LargestEffect(out double effect)
    {
        ReadOnlySpan<double> onGrid = Values;
        double dose = grid.Doses[^1];
        effect = onGrid[^1] - onGrid[0];
        for (int i = 1; grid == fine && i < onGrid.Length; i++)
        {
            double side = onGrid[i] > onGrid[0] ? 1 : -1;
            if (Magnitude(onGrid[i] - onGrid[0], benefitSign) > NearEnough * Magnitude(effect, benefitSign)
                && IsTurn(onGrid, i, side))
            {
                double turn = Extreme(i, side, out double value);
                (dose, effect) = Magnitude(value - onGrid[0], benefitSign) > Magnitude(effect, benefitSign)
                    ? (turn, value - onGrid[0])
                    : (dose, effect);
            }
        }

        return dose;
    }

    /// <summary>
    /// The least dose with this effect, in the direction of any stated benefit; NaN if there is none.
    /// </summary>
    public double FirstDoseWithEffect(double target) => FirstCrossing(target, benefitSign);

    /// <summary>The effect over the control of the arm with this key.</summary>
    public double EffectOfArm(double key) => At(Lanes.Of(key - offset)).ToScalar() - Values[0];

    /// <summary>The least dose at which the function reaches a level by a beneficial change, or NaN.</summary>
    public double FirstDoseAt(double level)
    {
        double effect = level - Values[0];
        return IsHarm(effect) || IsNegligible(effect) ? double.NaN : FirstCrossing(Math.Abs(effect), Math.Sign(effect));
    }

    /// <summary>The dose of the greatest value; NaN if that lies at an end of the range.</summary>
    public double InnerMaximum()
    {
        ReadOnlySpan<double> onGrid = Values;
        double ends = Math.Max(onGrid[0], onGrid[^1]);
        double best = ends + (Cancellation * (Math.Abs(onGrid[0]) + Math.Abs(onGrid[^1])));
        double dose = double.NaN;
        for (int i = 1; i < onGrid.Length; i++)
        {
            if (IsTurn(onGrid, i, 1) && onGrid[i] + (onGrid[i] - Math.Min(onGrid[i - 1], onGrid[Above(i)])) > best)
            {
                double turn = Extreme(i, 1, out double value);
                (dose, best) = value > best && turn < DoseLine.Remote ? (turn, value) : (dose, best);
            }
        }

        return dose;
    }

    private static bool IsOwnFormula(Curve curve) => curve switch
    {
        AveragedCurve average => average.Curves.Any(IsOwnFormula),
        ArmCurve arms => IsOwnFormula(arms.Stated.Components[0].Curve),
        _ => curve is FormulaCurve,
    };

    /// <summary>The absolute effect, or 0 if a sign is given and the effect has the other.</summary>
    private static double Magnitude(double effect, double sign) =>
        sign == 0 ? Math.Abs(effect) : Math.Max(sign * effect, 0);

    /// <summary>The least dose with an effect of this size; NaN if there is none.</summary>
    /// <param name="sign">The effect's direction, +1 or −1; 0 for either.</param>
    public double FirstCrossing(double target, double sign)
    {
        ReadOnlySpan<double> onGrid = Values;
        for (int i = 1; i < onGrid.Length; i++)
        {
            double dose = grid.Doses[i];
            double value = onGrid[i];
            Direction = value > onGrid[0] ? 1 : -1;
            double reached = Magnitude(value - onGrid[0], sign);
            if (grid == fine && reached < target && reached > NearEnough * target && IsTurn(onGrid, i, Direction))
            {
                dose = Extreme(i, Direction, out value);
            }

            if (Magnitude(value - onGrid[0], sign) >= target * (1 - ReachTolerance))
            {
                double level = onGrid[0] + (Direction * target);
                double root = plain?.Curve.DoseAt(level, Predictor.Values[plain.Range]) ?? double.NaN;
                bool isBetween = root > grid.Doses[i - 1] && root < dose;
                root = isBetween ? root : Root(grid.Doses[i - 1], onGrid[i - 1], dose, value, level);
                return root < DoseLine.Remote ? root : double.NaN;
            }
        }

        return double.NaN;
    }

    private void Tabulate(DesignMeasure doses)
    {
        grid = doses;
        for (int v = 0; v < doses.Vectors; v++)
        {
            values[v] = At(doses.DoseLanes[v]);
        }
    }

    [MethodImpl(Kernel.Options)]
    private Lanes At(Lanes doses)
    {
        Lanes sum = Lanes.Zero;
        for (int r = 0; r < coefficients.Length; r++)
        {
            sum += coefficients[r] == 0 ? Lanes.Zero : coefficients[r] * Predictor.Mean(offset + doses, r);
        }

        linkSlope = asProbability ? family.ExpectedSlope(sum) : Lanes.One;
        return asProbability ? family.Expected(sum) : sum;
    }

    private int Above(int index) => Math.Min(index + 1, grid.Count - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsTurn(ReadOnlySpan<double> onGrid, int i, double sign) =>
        sign * onGrid[i] > sign * onGrid[i - 1] && sign * onGrid[i] >= sign * onGrid[Above(i)];

    [MethodImpl(Kernel.Options)]
    private double Root(double low, double atLow, double high, double atHigh, double level)
    {
        for (int round = 0; ; round++)
        {
            double guess = low + ((high - low) * Math.Min((level - atLow) / (atHigh - atLow), 1));
            double narrowest = (RootWidth * (high - min)) + (DoseRounding * Math.Abs(high));
            if (round == MostRootRounds || !(high - low > narrowest))
            {
                return guess;
            }

            Lanes room = (Cluster > 0).Choose(Lanes.Of(high - guess), Lanes.Of(guess - low));
            Lanes doses = guess + (Cluster * room);
            Lanes found = At(doses);
            uint reached = Vector512.GreaterThanOrEqual(Direction * (found - Lanes.Of(level)), Lanes.Zero).Bits;
            int first = Math.Min(BitOperations.TrailingZeroCount(reached), LaneArray.Width);
            (low, atLow) = first > 0 ? (doses[first - 1], found[first - 1]) : (low, atLow);
            (high, atHigh) = first < LaneArray.Width ? (doses[first], found[first]) : (high, atHigh);
        }
    }

    /// <summary>Brackets the turning point near a grid point, then refines it by Newton's method.</summary>
    private double Extreme(int index, double sign, out double value)
    {
        var bracket = new Bracket(grid.Doses, Values, index, sign);
        for (int round = 0; round < TurnRounds; round++)
        {
            bracket.Narrow(sign * At(bracket.Inner));
        }

        double dose = bracket.Dose;
        for (int round = 0; round < TurnRounds; round++)
        {
            double step = Stencil(dose, spare: dose, out Lanes around);
            double change = -step * LaneMath.Sum(FirstDifference * around) / LaneMath.Sum(SecondDifference * around);
            dose = bracket.Holds(dose + change) ? dose + change : dose;
            if (!(Math.Abs(change) > StepTolerance * step))
            {
                break;
            }
        }

        value = At(Lanes.Of(dose)).ToScalar();
        return dose;
    }
}
