using DoseGrain.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DoseGrain.Statistics.Tests;

/// <summary>A use, in one source file, of a type or member that another declares.</summary>
/// <param name="IsPublicData">Whether that is a public type, property or constant, and no method.</param>
internal sealed record SourceReference(string From, string To, string Symbol, bool IsPublicData)
{
    /// <summary>What the library's project file adds to every source file.</summary>
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Runtime.CompilerServices;
        global using System.Runtime.Intrinsics;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using static System.FormattableString;
        global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
        """;

    /// <summary>The statistics library's sources, by their paths within it.</summary>
    public static IEnumerable<(string File, string Text)> Library()
    {
        string root = Path.Combine(Repository.Root, "src", "Statistics");
        return from path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
               let file = Path.GetRelativePath(root, path).Replace('\\', '/')
               where file.Split('/')[0] is not ("bin" or "obj")
               select (file, File.ReadAllText(path));
    }

    public static IEnumerable<SourceReference> In(IEnumerable<(string File, string Text)> sources)
    {
        SyntaxTree[] trees = [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, path: source.File))];
        CSharpCompilation compilation = CSharpCompilation.Create(
            "Layers",
            [.. trees, CSharpSyntaxTree.ParseText(Usings)],
            Assemblies(),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        return trees.SelectMany(tree => In(tree, compilation.GetSemanticModel(tree)));
    }

    private static IEnumerable<SourceReference> In(SyntaxTree tree, SemanticModel model)
    {
        Assert.Empty(model.GetDiagnostics().Where(fault => fault.Severity == DiagnosticSeverity.Error));
        return from node in tree.GetRoot().DescendantNodes()
               where node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax
               let symbol = model.GetSymbolInfo(node).Symbol
               where symbol is { Kind: not SymbolKind.Namespace, Locations: [{ IsInSource: true }, ..] }
               let file = Home(symbol)
               where file != tree.FilePath && file.Length > 0
               select new SourceReference(tree.FilePath, file, symbol.Name, IsData(symbol));
    }

    /// <summary>A type in several parts lives in the file of its name.</summary>
    private static string Home(ISymbol symbol) => symbol.Locations
        .Select(location => location.SourceTree!.FilePath)
        .MinBy(file => Path.GetFileNameWithoutExtension(file) == symbol.Name ? 0 : 1)!;

    private static bool IsData(ISymbol symbol) =>
        symbol is not IMethodSymbol { MethodKind: MethodKind.Ordinary } && IsPublic(symbol);

    private static bool IsPublic(ISymbol symbol) =>
        symbol.DeclaredAccessibility == Accessibility.Public
        && (symbol.ContainingType is null || IsPublic(symbol.ContainingType));

    private static IEnumerable<MetadataReference> Assemblies() =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
        .Where(path => !Path.GetFileName(path).StartsWith("DoseGrain", StringComparison.Ordinal))
        .Select(path => MetadataReference.CreateFromFile(path));
}
