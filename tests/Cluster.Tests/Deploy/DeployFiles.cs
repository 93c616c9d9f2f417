using System.Text.RegularExpressions;
using k8s;
using k8s.Models;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace DoseGrain.Cluster.Tests;

/// <summary>The settings that the files in deploy/ give their containers.</summary>
internal static partial class DeployFiles
{
    public static string Dockerfile => File.ReadAllText(Repository.PathOf("deploy/Dockerfile"));

    /// <summary>Read strictly: a field that Kubernetes' API does not have, or of another type, throws.</summary>
    public static IEnumerable<object> Manifests => Directory.GetFiles(Repository.PathOf("deploy/kubernetes"))
        .SelectMany(file => KubernetesYaml.LoadAllFromString(File.ReadAllText(file), strict: true));

    public static V1PodSpec SiloPod => Manifests.OfType<V1Deployment>().Single().Spec.Template.Spec;

    /// <summary>A silo's environment: the image's, and over it the orchestrator's.</summary>
    public static Dictionary<string, string> Environment(string orchestrator)
    {
        var settings = ImageVariable().Matches(Dockerfile)
            .ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Value);
        foreach ((string name, string value) in orchestrator == "compose" ? ComposeVariables() : PodVariables())
        {
            settings[name] = value;
        }

        return settings;
    }

    private static IEnumerable<(string, string)> PodVariables() => SiloPod.Containers[0].Env.Select(variable =>
        (variable.Name, variable.ValueFrom?.FieldRef.FieldPath == "status.podIP" ? "127.0.0.1" : variable.Value));

    private static IEnumerable<(string, string)> ComposeVariables()
    {
        using StreamReader text = File.OpenText(Repository.PathOf("deploy/compose.yaml"));
        object? node = new Deserializer().Deserialize(new MergingParser(new Parser(text)));
        foreach (string key in new[] { "services", "silo", "environment" })
        {
            node = ((Dictionary<object, object>)node!)[key];
        }

        return ((Dictionary<object, object>)node!).Select(entry => ((string)entry.Key, (string)entry.Value));
    }

    [GeneratedRegex(@"^ENV (\w+)=(.*)$", RegexOptions.Multiline)]
    private static partial Regex ImageVariable();
}
