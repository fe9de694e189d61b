using System.Globalization;
using System.Text.Json;

namespace Tandem.Host;

/// <summary>The parts that the console's pages are made of.</summary>
internal static class Widgets
{
    private const int DefaultMaxCodeLength = 120;
    private const int MaxJsonLength = 20_000;

    // In the units of a chart's viewBox.
    private const int ChartHeight = 100;
    private const int BarSpacing = 10;
    private const int BarWidth = 8;

    private static readonly JsonSerializerOptions Indented = new(TandemJson.Options) { WriteIndented = true };

    /// <summary>The markup or nothing. As an argument, the markup is built even when the condition is false.</summary>
    public static Markup If(bool condition, Markup markup) => condition ? markup : default;

    /// <summary>
    /// A button that calls one of the page's actions, after asking the question in <paramref name="confirm"/>.
    /// </summary>
    public static Markup Button(string label, string action, object? parameters = null, string? confirm = null)
    {
        var json = TandemJson.Write(parameters ?? new { });
        var confirmAttribute = If(confirm is not null, $"""data-confirm="{confirm}" """);
        return $"""<button type="button" data-action="{action}" data-params="{json}" {confirmAttribute}>{label}</button>""";
    }

    public static Markup Link(string url, Markup content) => $"""<a href="{url}">{content}</a>""";

    /// <summary>Plain text, escaped.</summary>
    public static Markup Text(string? text) => $"{text}";

    /// <summary>A small label in the colour of a <see cref="Tone"/>.</summary>
    public static Markup Pill(string text, string tone = Tone.Neutral) =>
        $"""<span class="pill {tone}">{text}</span>""";

    public static Markup Section(string title, Markup content) => $"<section><h2>{title}</h2>{content}</section>";

    public static Markup Tile(string label, Markup value) =>
        $"""<div class="tile"><span>{label}</span><strong>{value}</strong></div>""";

    public static Markup SearchBox(string hint) =>
        $"""<input type="search" data-model="search" placeholder="{hint}" aria-label="{hint}">""";

    /// <summary>A table with one row for each item. The key must tell an item from the others.</summary>
    public static Markup Table<T>(
        string[] headings,
        IEnumerable<T> items,
        Func<T, string> keyOf,
        Func<T, Markup[]> cellsOf
    )
    {
        var tableKey = string.Join('|', headings);
        var headingCells = headings.Select(heading => Markup.Of($"<th>{heading}</th>"));
        var rows = items.Select(item => Row(tableKey + keyOf(item), cellsOf(item)));
        return $"""
            <div class="scroll"><table><thead><tr>{headingCells}</tr></thead>
            <tbody>{rows}</tbody></table></div>
            """;
    }

    public static Markup Count(long number) => Text(number.ToString("N0", CultureInfo.InvariantCulture));

    public static Markup Code(string? text, int maxLength = DefaultMaxCodeLength) =>
        $"<code>{StorableText.Truncate(text ?? "", maxLength)}</code>";

    public static Markup Json(string json)
    {
        var indented = JsonSerializer.Serialize(TandemJson.ParseElement(json), Indented);
        return $"<pre>{StorableText.Truncate(indented, MaxJsonLength)}</pre>";
    }

    /// <summary>A rounded duration, such as "90 s" or "3 h". Null gives an empty text.</summary>
    public static string FormatDuration(double? milliseconds)
    {
        const double second = 1000;
        const double minute = 60 * second;
        const double hour = 60 * minute;
        const double day = 24 * hour;

        return milliseconds switch
        {
            null => "",
            < second => InUnit(1, " ms"),
            < 2 * minute => InUnit(second, " s"),
            < 2 * hour => InUnit(minute, " min"),
            < 2 * day => InUnit(hour, " h"),
            _ => InUnit(day, " d"),
        };

        string InUnit(double length, string unit) => FormatNumber(Math.Round(milliseconds.Value / length), unit);
    }

    /// <summary>A number with its unit. Only one below 10 gets a decimal.</summary>
    public static string FormatNumber(double value, string unit = "") =>
        value.ToString(value < 10 ? "0.#" : "N0", CultureInfo.InvariantCulture) + unit;

    /// <summary>Such as "5 min ago", with the exact time as its tooltip. Null gives nothing.</summary>
    public static Markup RelativeTime(DateTimeOffset? instant, DateTimeOffset now)
    {
        if (instant is not { } at)
        {
            return default;
        }

        return $"""<time title="{at.ToString("u")}">{FormatOffset(at - now)}</time>""";
    }

    /// <summary>A bar chart, oldest value first, with its peak above it.</summary>
    public static Markup Chart(string title, string since, IReadOnlyList<double> values, Func<double, string> format)
    {
        var peak = values.DefaultIfEmpty().Max();
        List<Markup> bars = [];
        for (var index = 0; index < values.Count; index++)
        {
            var height = (long)Math.Ceiling(values[index] / Math.Max(peak, double.Epsilon) * ChartHeight);
            if (height > 0)
            {
                bars.Add(Bar(index, height, format(values[index])));
            }
        }

        var viewBox = $"0 0 {Numbers.Format(values.Count * BarSpacing)} {Numbers.Format(ChartHeight)}";
        return $"""
            <figure><figcaption><strong>{title}</strong><span>peak {format(peak)}</span></figcaption>
            <svg viewBox="{viewBox}" preserveAspectRatio="none" role="img" aria-label="{title}">{bars}</svg>
            <figcaption><span>{since}</span><span>now</span></figcaption></figure>
            """;
    }

    // The id lets the browser match a row across refreshes, so what is being typed into it stays while others come and
    // go.
    private static Markup Row(string key, Markup[] cells)
    {
        var dataCells = cells.Select(cell => Markup.Of($"<td>{cell}</td>"));
        return $"""<tr id="r{Hashes.ShortSha256(key)}">{dataCells}</tr>""";
    }

    private static Markup Bar(int index, long barHeight, string tooltip)
    {
        var x = Numbers.Format(index * BarSpacing);
        var y = Numbers.Format(ChartHeight - barHeight);
        var width = Numbers.Format(BarWidth);
        var height = Numbers.Format(barHeight);
        return $"""<rect x="{x}" y="{y}" width="{width}" height="{height}"><title>{tooltip}</title></rect>""";
    }

    private static string FormatOffset(TimeSpan fromNow)
    {
        var distance = fromNow.Duration();
        if (distance < TimeSpan.FromSeconds(1))
        {
            return "now";
        }

        var duration = FormatDuration(distance.TotalMilliseconds);
        return fromNow > TimeSpan.Zero ? $"in {duration}" : $"{duration} ago";
    }
}
