using System.Reflection;
using System.Xml.Linq;

namespace Tandem.Tests;

public sealed class ArchitectureTests
{
    [Theory]
    [InlineData("Data")]
    [InlineData("Migrations", "Data")]
    [InlineData("Jobs", "Data")]
    [InlineData("Host", "Jobs", "Migrations")]
    public void References_run_one_way(string project, params string[] expected)
    {
        var references = XDocument
            .Load(Repository.PathOf($"src/{project}/Tandem.{project}.csproj"))
            .Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include")!.Value.Split('/')[1]);
        Assert.Equal(expected, references.Order());
    }

    [Fact]
    public void The_data_layer_knows_nothing_of_the_web_or_Hangfire() =>
        Assert.DoesNotContain(typeof(UnitOfWork).Assembly.GetReferencedAssemblies(), reference =>
            reference.Name!.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal)
            || reference.Name.StartsWith("Hangfire", StringComparison.Ordinal)
        );

    [Fact]
    public void The_sample_sees_only_the_public_API() =>
        Assert.DoesNotContain(
            typeof(TandemBuilder).Assembly.GetCustomAttributes<System.Runtime.CompilerServices.InternalsVisibleToAttribute>(),
            friend => friend.AssemblyName is "Showcase" or "TestApp"
        );
}
