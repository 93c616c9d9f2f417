namespace DoseGrain.Statistics;

/// <summary>Π φₖ^λₖ, the weights λ summing to 1: a compound criterion, or the mean over a prior.</summary>
internal sealed class Product(IEnumerable<Objective> members, IEnumerable<double> weights)
    : Combination(members, weights)
{
    public override IEnumerable<Objective> Factors => Members.SelectMany(member => member.Factors);

    public override int ShareOut(double exponent, Span<double> shares)
    {
        int count = 0;
        for (int k = 0; k < Members.Count; k++)
        {
            count += Members[k].ShareOut(exponent * Weights[k], shares[count..]);
        }

        return count;
    }

    protected override (double Value, double Intercept) EvaluateCore(DesignMeasure design)
    {
        double value = 0;
        double intercept = 0;
        for (int k = 0; k < Members.Count && value > double.NegativeInfinity; k++)
        {
            if (Weights[k] > 0)
            {
                value += Weights[k] * Members[k].Evaluate(design);
                intercept += Weights[k] * Members[k].Intercept;
            }
        }

        return (value, intercept);
    }

    protected override void ExpandCore(NewtonSystem system, double scale, Span<Lanes> sum)
    {
        for (int k = 0; k < Members.Count; k++)
        {
            if (Weights[k] > 0)
            {
                Members[k].Expand(system, scale * Weights[k], sum);
            }
        }
    }

    protected override double ExactCore(DesignMeasure design)
    {
        double value = 0;
        for (int k = 0; k < Members.Count; k++)
        {
            value += Weights[k] > 0 ? Weights[k] * Members[k].Exact(design) : 0;
        }

        return value;
    }
}
