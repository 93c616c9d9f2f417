using DoseGrain.Studies.Syntax;

namespace DoseGrain.Studies.Searches;

/// <summary>
/// The choice of the patients under constraints. The best size lies on a bound, which random steps find only slowly.
/// So the best protocol so far is tried on a grid of sample sizes.
/// </summary>
/// <param name="index">The place of the patients among the space's choices.</param>
internal sealed class SampleSizeGrid(ProtocolSpace space, int index, bool isShared)
{
    public const string Path = "patients";

    /// <summary>The most sample sizes that a grid has.</summary>
    public const int MostSizes = 9;

    /// <summary>The best weights often need about this share of the patients that equal arms need.</summary>
    private const double ShareOfBetter = 0.6;

    /// <summary>A grid's offsets from its centre, in steps of the log sample size: dense near the centre.</summary>
    private static readonly int[] Offsets = [0, -1, 1, -2, 2, -4, 4, -8, 8];

    private double[] present = space.Starts.First()[index];

    /// <summary>
    /// Whether a generation's protocols all have the present size. Where that size is the objective, they then rank by
    /// their room in the constraints, and a good protocol cannot lose for having been given too many patients.
    /// </summary>
    public bool IsShared => isShared;

    private Choice Choice => space.Choices[index];

    /// <returns>Null unless the patients are chosen under constraints.</returns>
    public static SampleSizeGrid? For(SearchProblem problem, ProtocolSpace space)
    {
        int index = space.Choices.ToList().FindIndex(each => each.Path == Path);
        return index >= 0 && problem.Constraints.Count > 0
            ? new SampleSizeGrid(space, index, problem.MinimizesPatients && !space.MayStop)
            : null;
    }

    /// <summary>The study's own settings, at sample sizes that span the whole range of the choice.</summary>
    public List<Protocol> FirstGrid()
    {
        double[][] start = space.Starts.First();
        IEnumerable<double> shares = Enumerable.Range(0, MostSizes).Select(step => step / (MostSizes - 1.0));
        if (Choice is ListChoice)
        {
            return Tried(start, shares.Select(share => Choice.PlaceOf((int)Math.Round(share * (Choice.Count - 1)))));
        }

        (double least, double most) = (Math.Max(SizeAt([0]), 1), SizeAt([1]));
        return Tried(start, shares.Select(share => PlaceOf(least * Math.Pow(most / least, share))));
    }

    /// <summary>A protocol at its own size, and at others around it.</summary>
    /// <param name="reach">The logarithm of the ratio of the grid's largest sample size to the protocol's.</param>
    public List<Protocol> GridAround(Protocol protocol, double reach)
    {
        double[] own = protocol.Point[index];
        return Tried(
            protocol.Point,
            Choice is ListChoice
                ? Choice.Around(own).Prepend(own)
                : Offsets.Select(steps => PlaceOf(SizeAt(own) * Math.Exp(reach * steps / Offsets[^1]))));
    }

    /// <summary>Takes the size of a grid's best protocol as the present one.</summary>
    public void Follow(Protocol best) => present = best.Point[index];

    /// <summary>
    /// Lowers the present sample size. At the size that the study's own settings need, all better protocols would have
    /// a power near 1, and could not be told apart.
    /// </summary>
    public void LowerForBetterProtocols() => present = PlaceOf(ShareOfBetter * SizeAt(present));

    /// <summary>The point with the present sample size, if a generation's protocols share one.</summary>
    public double[][] AtPresentSize(double[][] point) => IsShared ? With(point, present) : point;

    private double SizeAt(double[] place) => Choice.SettingAt(place).Number ?? 0;

    private double[] PlaceOf(double size) => Choice is ListChoice
        ? Enumerable.Range(0, (int)Choice.Count).Select(Choice.PlaceOf).MinBy(place => Math.Abs(SizeAt(place) - size))!
        : Choice.Near(Scalar.Of(0, size));

    private double[][] With(double[][] point, double[] place) =>
        [.. point.Select((own, c) => c == index ? place : own)];

    private List<Protocol> Tried(double[][] point, IEnumerable<double[]> places) =>
        [.. places.Select(place => space.Try(With(point, place))).OfType<Protocol>().DistinctBy(each => each.Json)];
}
