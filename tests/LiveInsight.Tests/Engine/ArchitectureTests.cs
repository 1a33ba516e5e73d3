using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace LiveInsight.Tests.Engine;

public sealed class ArchitectureTests
{
    private static readonly string[] Shared = ["LiveInsight.Core", "LiveInsight.Contracts"];

    private static string ModulesFolder => Path.Combine(Machine.Repository, "src", "Modules");

    private static List<Assembly> Modules =>
        [.. ProjectsIn(ModulesFolder).Select(project => Assembly.Load(Path.GetFileNameWithoutExtension(project)))];

    [Fact]
    public void A_module_references_only_Core_and_Contracts()
    {
        Assert.Contains(Modules, module => module.GetName().Name == "LiveInsight.Sales");
        Assert.Empty(ForbiddenProjectReferences(ModulesFolder));
        Assert.Empty(Modules.SelectMany(ForbiddenAssemblyReferences));
    }

    [Fact]
    public void A_forbidden_reference_is_caught()
    {
        using var tree = new Sandbox();
        tree.Write("Sales/LiveInsight.Sales.csproj", """
            <Project><ItemGroup>
              <ProjectReference Include="..\..\Core\LiveInsight.Core.csproj" />
              <ProjectReference Include="../Storage/LiveInsight.Storage.csproj" />
            </ItemGroup></Project>
            """);

        Assert.Equal(["LiveInsight.Sales -> LiveInsight.Storage"], ForbiddenProjectReferences(tree.Folder));
        Assert.Contains("liveinsight -> LiveInsight.Sales", ForbiddenAssemblyReferences(typeof(Host.Cli).Assembly));
    }

    [Fact]
    public void A_module_shows_only_its_face() => Assert.All(Modules, module =>
    {
        var name = module.GetName().Name!;
        Assert.Equal([$"{name}.{name.Split('.')[^1]}Module"], module.GetExportedTypes().Select(type => type.FullName));
    });

    [Fact]
    public void Core_is_internal_and_knows_no_driver()
    {
        var core = typeof(IStore).Assembly;
        Assert.Empty(core.GetExportedTypes());
        Assert.All(core.GetReferencedAssemblies(), reference =>
            Assert.Matches(
                @"^(System|Microsoft\.(AspNetCore|Extensions|Net)|NodaTime|LiveInsight\.Contracts)", reference.Name));
    }

    [Fact]
    public void A_class_that_nothing_extends_is_sealed()
    {
        var types = Modules.Append(typeof(IStore).Assembly).SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.Namespace?.StartsWith("LiveInsight", StringComparison.Ordinal) == true
                && !type.IsDefined(typeof(CompilerGeneratedAttribute)))
            .ToList();
        Assert.DoesNotContain(types,
            type => type is { IsClass: true, IsSealed: false, IsAbstract: false }
                && !types.Exists(other => other.BaseType == type));
    }

    private static string[] ProjectsIn(string folder) =>
        Directory.GetFiles(folder, "*.csproj", SearchOption.AllDirectories);

    private static IEnumerable<string> ForbiddenProjectReferences(string folder) =>
        ProjectsIn(folder).SelectMany(project => XDocument.Load(project)
        .Descendants("ProjectReference")
        .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value.Replace('\\', '/')))
        .Except(Shared)
        .Select(target => $"{Path.GetFileNameWithoutExtension(project)} -> {target}"));

    private static IEnumerable<string> ForbiddenAssemblyReferences(Assembly module) => module.GetReferencedAssemblies()
        .Select(reference => reference.Name!)
        .Where(name => name.StartsWith("LiveInsight", StringComparison.OrdinalIgnoreCase))
        .Except(Shared)
        .Select(target => $"{module.GetName().Name} -> {target}");
}
