using Microsoft.Extensions.Configuration.CommandLine;

namespace Tandem.Host;

/// <summary>Tells the arguments that are settings, such as <c>--urls</c> and <c>--Tandem:Roles=api</c>, from those of a command.</summary>
internal static class SettingArguments
{
    private static readonly string[] HostSettings = ["--urls", "--environment", "--contentRoot", "--applicationName"];

    /// <summary>ASP.NET Core reads the argument after a flag such as <c>--json</c> as that flag's value, and so loses a setting there.</summary>
    public static void Repair(IConfigurationBuilder configuration)
    {
        if (
            configuration.Sources.OfType<CommandLineConfigurationSource>().LastOrDefault() is { } source
            && Split([.. source.Args]) is ([_, ..], [_, ..] settings)
        )
        {
            configuration.Sources.Insert(
                configuration.Sources.IndexOf(source) + 1,
                new CommandLineConfigurationSource { Args = settings }
            );
        }
    }

    public static (string[] Command, string[] Settings) Split(string[] args)
    {
        List<string> command = [],
            settings = [];
        for (var i = 0; i < args.Length; i++)
        {
            var name = args[i].Split('=')[0];
            if (
                !name.StartsWith("--", StringComparison.Ordinal)
                || !(name.Contains(':') || HostSettings.Contains(name, StringComparer.OrdinalIgnoreCase))
            )
            {
                command.Add(args[i]);
            }
            else if (name != args[i] || i + 1 < args.Length)
            {
                settings.Add(name != args[i] ? args[i] : $"{name}={args[++i]}");
            }
            else
            {
                // A setting without its value is wrong usage, which the command's parser reports.
                command.Add(name);
            }
        }

        return ([.. command], [.. settings]);
    }
}
