using System.Diagnostics;
using System.Reflection;
using System.Xml.Linq;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

public sealed class DependencyTests
{
    /// <summary>Each project with those that it may use directly.</summary>
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["Statistics"] = [],
        ["Studies"] = ["Statistics"],
        ["Reports"] = ["Statistics", "Studies"],
        ["Grains.Interfaces"] = ["Statistics"],
        ["Grains"] = ["Statistics", "Studies", "Grains.Interfaces"],
        ["Silo"] = ["Statistics", "Studies", "Reports", "Grains.Interfaces", "Grains"],
        ["Client"] = ["Statistics", "Studies", "Reports", "Grains.Interfaces", "Silo"],
    };

    [Fact]
    public void Projects_depend_on_each_other_in_one_direction() => Assert.All(
        Directory.GetDirectories(Repository.PathOf("src")).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")),
        project => Assert.Empty(XDocument.Load(project)
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")!))
            .Except(Allowed[Path.GetFileNameWithoutExtension(project)])));

    [Theory]
    [InlineData("DoseGrain.Statistics", "Orleans|AspNetCore|Console|IO|Net|YamlDotNet")]
    [InlineData("DoseGrain.Studies", "Orleans|AspNetCore|Console")]
    [InlineData("DoseGrain.Reports", "Orleans|AspNetCore|Console")]
    public void The_lower_layers_use_neither_the_cluster_nor_the_terminal(string assembly, string forbidden) =>
        Assert.All(
            Assembly.Load(assembly).GetReferencedAssemblies(),
            reference => Assert.DoesNotMatch($@"\b({forbidden})\b", reference.Name));

    [Fact]
    public async Task Design_loads_no_part_of_the_cluster()
    {
        using var folder = new TempFolder();
        foreach (FileInfo file in new FileInfo(Cli.Assembly).Directory!.GetFiles())
        {
            if (file.Name.Split('.') is not (["Orleans" or "Microsoft", ..] or [_, "Grains" or "Silo", ..]))
            {
                file.CopyTo(folder.PathOf(file.Name));
            }
        }

        ProcessStartInfo start = Cli.StartInfo("design", Repository.PathOf("examples/anxiety.yaml"));
        start.ArgumentList[0] = folder.PathOf("dosegrain.dll");

        Assert.Contains("18.75", (await ChildProcess.RunAsync(start)).Succeeded().Output, StringComparison.Ordinal);
    }
}
