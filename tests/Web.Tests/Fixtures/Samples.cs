namespace DoseGrain.Web.Tests;

/// <summary>Variations on the anxiety study of Dette et al.</summary>
internal static class Samples
{
    /// <summary>Text that would run as a script wherever it was taken for markup.</summary>
    public const string Script = "<script>window.ran=1</script>";

    public const string Curve = """
        doses: {min: 0, max: 150}
        model: {type: emax, e0: 0, emax: 0.467, ed50: 25}

        """;

    /// <summary>The optimum is known in closed form: 75, 150 and 75 patients at doses 0, 18.75 and 150.</summary>
    public const string Design = Curve + """
        response: {type: normal, sd: 0.5}
        criterion: {type: edp, p: 0.5}
        patients: 300

        """;

    public static string Simulated(string name, long trials = 200, string compared = "standard") => $$"""
        {{Design}}
        name: '{{name}}'
        compare:
          '{{compared}}': {doses: [0, 10, 25, 50, 100, 150]}
        stages:
          - {share: 0.4, doses: [0, 10, 25, 50, 100, 150]}
          - {}
        simulation: {trials: {{trials}}, seed: 7}

        """;

    public static string Swept(string name, string compared = "standard") =>
        Simulated(name, compared: compared) + "vary: {simulation.truth.ed50: [10, 25, 60]}\n";

    public static string Searched(string name) => Simulated(name)
        + "optimize: {minimize: measures.effectError.value, choose: {stages.0.share: [0.1, 0.5, 0.9, 1.5]}}\n";

    /// <summary>A campaign that takes one worker minutes, far longer than a test watches it.</summary>
    public static string Endless(string name) => Simulated(name, trials: 50_000_000);
}
