using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace Tandem.Tests;

/// <summary>Holds which project may refer to which.</summary>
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
    public void The_data_layer_knows_nothing_of_the_web_or_Hangfire()
    {
        var references = typeof(UnitOfWork).Assembly.GetReferencedAssemblies();
        Assert.DoesNotContain(references, reference =>
            reference.Name!.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal)
            || reference.Name.StartsWith("Hangfire", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_sample_sees_only_the_public_API()
    {
        var friends = typeof(TandemBuilder).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>();
        Assert.DoesNotContain(friends, friend => friend.AssemblyName is "Showcase" or "TestApp");
    }
}
