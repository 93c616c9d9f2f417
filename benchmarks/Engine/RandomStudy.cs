namespace DoseGrain.Benchmarks;

/// <summary>A seeded study file that mixes the features of a trial with arms. The product refuses some.</summary>
internal sealed class RandomStudy(int seed)
{
    private static readonly string[] Shapes =
    [
        "linear", "emax, ed50: 15", "sigmoid-emax, ed50: 30, hill: 3", "quadratic, peak: 70", "exponential, delta: 50",
        "logistic, ed50: 40, delta: 10",
    ];

    private readonly Random random = new(seed);

    public string Write()
    {
        string outcome = Pick("normal", "normal", "binary", "count", "count, size: 2");
        bool visits = outcome == "normal" && Chance(0.6);
        int stages = random.Next(1, 4);
        string[] lines =
        [
            $"arms: [{string.Join(", ", Arms())}]",
            $"response: {{type: {outcome}}}",
            $"candidates: [{string.Join(", ", Candidates(outcome))}]",
            $"patients: {Pick("80", "240", "600")}",
            $"benefit: higher\ntest: {{method: {Pick("combination", "pooled")}{Futility(stages)}}}",
            Maybe(0.5, $"criterion: {{type: {Pick("med, delta: 0.2", "edp, p: 0.8")}}}"),
            Maybe(0.3, $"decision: {{minimum: 0.1, target: 0.4{(stages > 1 ? ", early: [stop]" : "")}}}"),
            stages > 1 ? $"stages: [{{share: 0.4}}, {{adapt: {Pick("true", "false")}, repeat: {stages - 1}}}]" : "",
            stages > 1 ? Maybe(0.4, "accrual: {rate: 4}") : "",
            visits ? $"visits: {{times: [{Times()}], baseline: true, correlation: {Pick("0.5", "{ar: 0.8}")}}}" : "",
            $"fit: {{intervals: {Pick("wald", "profile")}, stages: {Pick("adjusted", "pooled")}{Covariance(visits)}}}",
            $"simulation: {{seed: {seed}, truth: {Pick("c0", "c0", "flat")}, dropout: {Pick("0", "0.2")}"
                + Maybe(0.3, ", drift: {overEnrolment: 0.3}") + "}",
        ];
        return string.Join('\n', lines.Where(line => line.Length > 0));
    }

    private bool Chance(double chance) => random.NextDouble() < chance;

    private string Maybe(double chance, string text) => Chance(chance) ? text : "";

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Times() => string.Join(", ", Enumerable.Range(1, random.Next(2, 9)));

    private string Futility(int stages) => stages > 1 ? Maybe(0.4, ", futility: {below: 0.1}") : "";

    private string Covariance(bool visits) => visits
        ? $", covariance: [{Pick("unstructured", "heterogeneousToeplitz", "ar1", "compoundSymmetry")}]"
        : "";

    private string[] Arms()
    {
        string[] regimens = Chance(0.3) ? [", regimen: QD", ", regimen: BID"] : [""];
        string[] doses = Pick("10 30 100", "5 15 40 100", "5 10 25 50 100").Split(' ');
        string[] comparators = Chance(0.3) ? ["{name: Active, comparator: true, effect: 0.3}"] : [];
        IEnumerable<string> active = regimens.SelectMany(_ => doses, (regimen, dose) => $"{{dose: {dose}{regimen}}}");
        return ["{dose: 0}", .. active, .. comparators];
    }

    private IEnumerable<string> Candidates(string outcome)
    {
        string effect = outcome switch
        {
            "normal" => "maxEffect: 0.6",
            "binary" => Pick("placeboRate: 0.03, maxRate: 0.2", "placeboRate: 0.25, maxRate: 0.5"),
            _ => "placeboRate: 1, maxRate: 1.8",
        };
        string[] shapes = [.. Shapes];
        random.Shuffle(shapes);
        return shapes.Take(random.Next(1, 4))
            .Select((shape, i) => $"{{name: c{i}, model: {{type: {shape}, {effect}}}}}");
    }
}
