namespace DoseGrain.Statistics;

/// <summary>Σ wₖ fₖ(x). Its parameters are those of each curve in turn, and then the weights.</summary>
internal sealed class AveragedCurve(Curve[] curves) : Curve(
    [.. Enumerable.Range(0, curves.Sum(curve => curve.Parameters.Count + 1)).Select(k => new Parameter($"p{k}"))])
{
    public IReadOnlyList<Curve> Curves => curves;

    /// <summary>A curve without weight is not evaluated, since the values of a failed fit may be anything.</summary>
    [MethodImpl(Kernel.Options)]
    public override Lanes Evaluate(in Lanes x, ReadOnlySpan<Lanes> theta, Span<Lanes> gradient)
    {
        gradient.Clear();
        Lanes sum = Lanes.Zero;
        for (int k = 0, start = 0; k < curves.Length; start += curves[k++].Parameters.Count)
        {
            int place = theta.Length - curves.Length + k;
            if (theta[place] != Lanes.Zero)
            {
                Span<Lanes> own = gradient.Slice(start, curves[k].Parameters.Count);
                gradient[place] = curves[k].Evaluate(x, theta.Slice(start, own.Length), own);
                sum += theta[place] * gradient[place];
                foreach (ref Lanes derivative in own)
                {
                    derivative *= theta[place];
                }
            }
        }

        return sum;
    }
}
