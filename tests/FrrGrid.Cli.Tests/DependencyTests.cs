using System.Xml.Linq;

namespace FrrGrid.Cli.Tests;

public class DependencyTests
{
    private static readonly string[] InnermostFirst = ["Core", "Formats", "Contracts", "Grains", "Client", "Server", "Cli"];

    [Fact]
    public void Projects_refer_only_to_projects_further_in()
    {
        foreach (var (index, name) in InnermostFirst.Index())
        {
            var referred = Includes(name, "ProjectReference")
                .Select(path => Path.GetFileNameWithoutExtension(path)["FrrGrid.".Length..]);
            Assert.Subset(InnermostFirst[..index].ToHashSet(), referred.ToHashSet());
        }
    }

    [Fact]
    public void The_algorithms_know_nothing_of_Orleans_files_or_the_web()
    {
        var referred = typeof(Network).Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name!);
        Assert.All(referred, name => Assert.Matches(@"^(DecisionDiagrams|System\.(?!Net|IO|Console|Text\.Json).*)$", name));
    }

    [Fact]
    public void Only_the_integer_program_uses_OR_Tools() =>
        Assert.All(InnermostFirst, name => Assert.DoesNotContain("Google.OrTools", Includes(name, "PackageReference")));

    private static IEnumerable<string> Includes(string project, string kind) =>
        XDocument.Load(Path.Combine(Prerequisite.RepositoryRoot, "src", $"FrrGrid.{project}", $"FrrGrid.{project}.csproj"))
            .Descendants(kind).Attributes("Include").Select(include => include.Value);
}
