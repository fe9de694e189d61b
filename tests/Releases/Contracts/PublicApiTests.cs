using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Tandem.Tests;

/// <summary>Holds today's public API against each release's. It takes three checks to see every break.</summary>
public sealed class PublicApiTests
{
    private const string RemovedMark = "*REMOVED*";

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task The_assemblies_are_compatible_with_the_release(string version)
    {
        var released = ReleasedFiles(version, "*.dll");

        var (exitCode, output, errors) = await ApiCompat.CompareAsync(released, AppContext.BaseDirectory);

        Assert.True(exitCode == 0, $"{output}\n{errors}");
    }

    // These lines also hold default values, constants, nullability, `params`, `this` and `init`.
    // The build fails unless a project's lists match its code.
    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void Every_declaration_of_the_release_is_unchanged(string version)
    {
        Assert.All(ReleasedFiles(version, "*.txt"), released =>
        {
            var assembly = Path.GetFileNameWithoutExtension(released);
            var sources = Repository.PathOf("src");
            var project = Directory.GetFiles(sources, $"{assembly}.csproj", SearchOption.AllDirectories);
            var lists = Directory.GetFiles(Path.GetDirectoryName(project.Single())!, "PublicAPI.*.txt");
            var current = Declarations(lists.SelectMany(File.ReadLines));

            Assert.Empty(Declarations(File.ReadLines(released)).Except(current));
        });
    }

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void No_type_of_the_release_has_a_new_required_member(string version)
    {
        Assert.All(ReleasedFiles(version, "*.dll"), released =>
        {
            var before = RequiredMembersByType(released);
            var after = RequiredMembersByType(Path.Combine(AppContext.BaseDirectory, Path.GetFileName(released)));

            Assert.Empty(before.SelectMany(type => after[type.Key].Except(type.Value)));
        });
    }

    [Fact]
    public void Required_members_are_found()
    {
        var required = RequiredMembersByType(typeof(JobInfo).Assembly.Location);

        Assert.Contains("Tandem.Jobs.JobInfo.Kind", required["Tandem.Jobs.JobInfo"]);
    }

    [Fact]
    public async Task ApiCompat_reports_deliberate_breaks()
    {
        using var before = new TempFolder();
        using var after = new TempFolder();
        WriteLibrary(before["Sample.dll"], isBroken: false);
        WriteLibrary(after["Sample.dll"], isBroken: true);

        var (exitCode, output, errors) = await ApiCompat.CompareAsync([before["Sample.dll"]], after.Path);

        Assert.NotEqual(0, exitCode);
        string[] broken = ["Removed", "Sealed", "IJobs.Added", "IJobs.RenamedParameter", "IJobs.Retyped", "Renumbered"];
        Assert.All(broken, name => Assert.Contains(name, output + errors));
    }

    private static string[] ReleasedFiles(string version, string pattern)
    {
        var files = Directory.GetFiles(new Release(version).PathOf("ref"), pattern);
        Assert.NotEmpty(files);
        return files;
    }

    private static IEnumerable<string> Declarations(IEnumerable<string> lines)
    {
        var isRemoved = lines.ToLookup(line => line.StartsWith(RemovedMark, StringComparison.Ordinal));
        return isRemoved[false].Except(isRemoved[true].Select(line => line[RemovedMark.Length..]));
    }

    // A reference assembly cannot be loaded, so this reads its metadata.
    private static Dictionary<string, List<string>> RequiredMembersByType(string assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly));
        var metadata = file.GetMetadataReader();
        var required = new Dictionary<string, List<string>>();
        foreach (var type in metadata.TypeDefinitions.Select(metadata.GetTypeDefinition))
        {
            if ((type.Attributes & TypeAttributes.VisibilityMask) != TypeAttributes.Public)
            {
                continue;
            }

            var name = $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";
            required[name] = type.GetProperties()
                .Select(metadata.GetPropertyDefinition)
                .Where(property => property.GetCustomAttributes().Any(handle => IsRequiredMark(metadata, handle)))
                .Select(property => $"{name}.{metadata.GetString(property.Name)}")
                .ToList();
        }

        return required;
    }

    private static bool IsRequiredMark(MetadataReader metadata, CustomAttributeHandle attribute)
    {
        var constructor = metadata.GetCustomAttribute(attribute).Constructor;
        if (constructor.Kind != HandleKind.MemberReference)
        {
            return false;
        }

        var type = metadata.GetMemberReference((MemberReferenceHandle)constructor).Parent;
        if (type.Kind != HandleKind.TypeReference)
        {
            return false;
        }

        var name = metadata.GetTypeReference((TypeReferenceHandle)type).Name;
        return metadata.GetString(name) == "RequiredMemberAttribute";
    }

    private static void WriteLibrary(string path, bool isBroken)
    {
        const MethodAttributes Abstract =
            MethodAttributes.Public | MethodAttributes.Abstract | MethodAttributes.Virtual;
        var assembly = new PersistedAssemblyBuilder(new AssemblyName("Sample"), typeof(object).Assembly);
        var module = assembly.DefineDynamicModule("Sample");

        module.DefineType("Removed", isBroken ? TypeAttributes.NotPublic : TypeAttributes.Public).CreateType();
        module.DefineType("Sealed", TypeAttributes.Public | (isBroken ? TypeAttributes.Sealed : 0)).CreateType();

        var numbers = module.DefineEnum("Numbers", TypeAttributes.Public, typeof(int));
        numbers.DefineLiteral("Renumbered", isBroken ? 2 : 1);
        numbers.CreateType();

        const TypeAttributes Interface = TypeAttributes.Public | TypeAttributes.Interface | TypeAttributes.Abstract;
        var jobs = module.DefineType("IJobs", Interface);
        jobs.DefineMethod("Retyped", Abstract, typeof(void), [isBroken ? typeof(long) : typeof(int)]);
        var method = jobs.DefineMethod("RenamedParameter", Abstract, typeof(void), [typeof(int)]);
        method.DefineParameter(1, ParameterAttributes.None, isBroken ? "key" : "id");
        if (isBroken)
        {
            jobs.DefineMethod("Added", Abstract, typeof(void), []);
        }

        jobs.CreateType();
        assembly.Save(path);
    }
}
