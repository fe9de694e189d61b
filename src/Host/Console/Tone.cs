namespace Tandem.Host;

/// <summary>The colours of a <see cref="Widgets.Pill"/>, as their classes in <c>console.css</c>.</summary>
internal static class Tone
{
    public const string Neutral = "";
    public const string Good = "good";
    public const string Warning = "warn";
    public const string Bad = "bad";
}
