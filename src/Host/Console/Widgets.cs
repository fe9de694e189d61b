using System.Globalization;
using System.Text.Json;

namespace Tandem.Host;

/// <summary>The parts that the console's pages are made of.</summary>
internal static class Widgets
{
    private static readonly JsonSerializerOptions Indented = new(TandemJson.Options) { WriteIndented = true };

    public static Markup If(bool condition, Markup markup) => condition ? markup : default;

    public static Markup Button(string label, string action, object? parameters = null, string? confirm = null) =>
        $"""<button type="button" data-action="{action}" data-params="{TandemJson.Write(parameters ?? new { })}" {If(confirm is not null, $"""data-confirm="{confirm}" """)}>{label}</button>""";

    /// <summary>The tone is good, warn, bad or none.</summary>
    public static Markup Pill(string text, string tone = "") => $"""<span class="pill {tone}">{text}</span>""";

    public static Markup Section(string title, Markup content) => $"<section><h2>{title}</h2>{content}</section>";

    public static Markup Tile(string label, Markup value) =>
        $"""<div class="tile"><span>{label}</span><strong>{value}</strong></div>""";

    public static Markup SearchBox(string hint) =>
        $"""<input type="search" data-model="search" placeholder="{hint}" aria-label="{hint}">""";

    /// <summary>A row's id keeps what is being typed into it with it while rows come and go.</summary>
    public static Markup Table<T>(
        string headings,
        IEnumerable<T> items,
        Func<T, string> key,
        Func<T, Markup[]> cells
    ) =>
        $"""
            <div class="scroll"><table><thead><tr>{headings.Split('|').Select(heading =>
                Markup.Of($"<th>{heading}</th>")
            )}</tr></thead>
            <tbody>{items.Select(item =>
                Markup.Of(
                    $"""<tr id="r{Hashes.Short(headings + key(item))}">{cells(item).Select(cell => Markup.Of($"<td>{cell}</td>"))}</tr>"""
                )
            )}</tbody></table></div>
            """;

    public static Markup Count(long number) => $"{number.ToString("N0", CultureInfo.InvariantCulture)}";

    public static Markup Code(string? text, int length = 120) =>
        $"<code>{StorableText.Clip(text ?? "", length)}</code>";

    public static Markup Json(string json) =>
        $"<pre>{StorableText.Clip(JsonSerializer.Serialize(TandemJson.Element(json), Indented), 20_000)}</pre>";

    public static string Span(double? ms) =>
        ms switch
        {
            null => "",
            < 1000 => Figure(Math.Round(ms.Value), " ms"),
            < 120_000 => Figure(Math.Round(ms.Value / 1000), " s"),
            < 7_200_000 => Figure(Math.Round(ms.Value / 60_000), " min"),
            < 172_800_000 => Figure(Math.Round(ms.Value / 3_600_000), " h"),
            _ => Figure(Math.Round(ms.Value / 86_400_000), " d"),
        };

    public static string Figure(double value, string unit) =>
        value.ToString(value < 10 ? "0.#" : "N0", CultureInfo.InvariantCulture) + unit;

    public static Markup Relative(DateTimeOffset? instant, DateTimeOffset now) =>
        instant is not { } at
            ? default(Markup)
            : $"""<time title="{at.ToString("u")}">{((now - at).Duration() < TimeSpan.FromSeconds(1) ? "now" : at > now ? $"in {Span((at - now).TotalMilliseconds)}" : $"{Span((now - at).TotalMilliseconds)} ago")}</time>""";

    /// <summary>Bars, oldest first, with the scale above them.</summary>
    public static Markup Chart(string title, string since, IReadOnlyList<double> values, Func<double, string> format)
    {
        var peak = values.DefaultIfEmpty().Max();
        var bars = values
            .Select(
                (value, index) =>
                    (value, index, Height: (long)Math.Ceiling(value / Math.Max(peak, double.Epsilon) * 100))
            )
            .Where(bar => bar.Height > 0)
            .Select(bar =>
                Markup.Of(
                    $"""<rect x="{Numbers.Text(bar.index * 10)}" y="{Numbers.Text(100 - bar.Height)}" width="8" height="{Numbers.Text(bar.Height)}"><title>{format(bar.value)}</title></rect>"""
                )
            );
        return $"""
            <figure><figcaption><strong>{title}</strong><span>peak {format(peak)}</span></figcaption>
            <svg viewBox="0 0 {Numbers.Text(
                values.Count * 10
            )} 100" preserveAspectRatio="none" role="img" aria-label="{title}">{bars}</svg>
            <figcaption><span>{since}</span><span>now</span></figcaption></figure>
            """;
    }
}
