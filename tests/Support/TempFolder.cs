namespace DoseGrain.Tests.Support;

/// <summary>A folder that lasts as long as a test.</summary>
public sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("dosegrain-").FullName;

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <returns>The file's full path.</returns>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
