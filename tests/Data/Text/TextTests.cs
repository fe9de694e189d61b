using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using Microsoft.Extensions.Configuration;

namespace Tandem.Tests;

public sealed class TextTests
{
    [Fact]
    public void Json_is_written_only_if_it_can_be_read_back()
    {
        var json = TandemJson.Write(new Dictionary<Genre, int> { [Genre.Poetry] = 2 });
        Assert.Equal(("""{"poetry":2}""", 2), (json, TandemJson.Read<Dictionary<Genre, int>>(json)[Genre.Poetry]));
        Assert.Contains(
            "no member of Genre",
            Assert.Throws<System.Text.Json.JsonException>(() => TandemJson.Write((Genre)7)).Message
        );
        Assert.Throws<System.Text.Json.JsonException>(() => TandemJson.Write(TimeSpan.MaxValue));
    }

    [Theory]
    [InlineData("Schedules:x:Job:Args:log_file", true)]
    [InlineData("Schedules:x:Job:Args:token_FILE", false)]
    [InlineData("Auth:adminkey_file", false)]
    public void Among_a_jobs_arguments_only_the_suffix_in_capitals_names_a_file(string key, bool isData)
    {
        var settings = new ConfigurationBuilder().AddInMemoryCollection([new($"Tandem:{key}", "missing.log")]).Build();
        Assert.Equal(isData, Record.Exception(() => SecretFiles.Resolve(settings, "Tandem")) is null);
    }

    [Theory]
    [InlineData("250ms", 250)]
    [InlineData("30s", 30_000)]
    [InlineData(" 30 S ", 30_000)]
    [InlineData("1.5s", 1500)]
    [InlineData("5m", 300_000)]
    [InlineData("5 minutes", 300_000)]
    [InlineData("1h30m", 5_400_000)]
    [InlineData("7d", 604_800_000)]
    [InlineData("00:00:30", 30_000)]
    [InlineData("1.00:00:00.5", 86_400_500)]
    [InlineData("PT30S", 30_000)]
    [InlineData("p1dt0.25s", 86_400_250)]
    public void Durations_are_read_in_every_form(string text, long milliseconds) =>
        Assert.Equal(TimeSpan.FromMilliseconds(milliseconds), Durations.Parse(text));

    [Theory]
    [InlineData("30", "needs a unit")]
    [InlineData("1.5", "needs a unit")]
    [InlineData("", "not a duration")]
    [InlineData("5:30", "not a duration")]
    [InlineData("P1M", "not a duration")]
    [InlineData("PT", "not a duration")]
    [InlineData("1,5s", "not a duration")]
    [InlineData("9999999999999d", "at most")]
    public void A_bad_duration_is_explained(string text, string explanation) =>
        Assert.Contains(explanation, Assert.Throws<FormatException>(() => Durations.Parse(text)).Message);

    [Fact]
    public void Every_duration_reads_back_as_it_was_written() =>
        Gen.Select(Gen.Long[0, 36_000], Gen.OneOfConst(1, 10_000, 10_000_000, 600_000_000, 864_000_000_000))
            .ForAll(parts =>
            {
                var duration = TimeSpan.FromTicks(parts.Item1 * parts.Item2);
                Assert.Equal(duration, Durations.Parse(Durations.Format(duration)));
            });

    [Fact]
    public void Any_text_is_a_duration_in_range_or_a_format_error() =>
        Seeded
            .TextOf("0123456789.:dhmsPT -", 16)
            .ForAll(
                text =>
                    Assert.True(
                        Record.Exception(() =>
                            Assert.InRange(Durations.Parse(text), TimeSpan.Zero, Durations.MaxDuration)
                        )
                            is null
                                or FormatException
                    ),
                20_000
            );

    [Theory]
    [InlineData("2030-01-31T09:00:00Z")]
    [InlineData("2030-01-31t09:00:00.000000000z")]
    [InlineData("2030-01-31 10:00:00+01:00")]
    [InlineData("2030-01-31T10:00:00 01:00")]
    [InlineData("2030-01-31T03:30:00-0530")]
    public void Instants_are_read_with_their_offset(string text) =>
        Assert.Equal(new DateTimeOffset(2030, 1, 31, 9, 0, 0, TimeSpan.Zero), Instants.Parse(text));

    [Theory]
    [InlineData("2030-01-31T09:00:00", "no offset")]
    [InlineData("2030-01-31", "no offset")]
    [InlineData("01/02/2030", "RFC 3339")]
    [InlineData("2030-02-30T09:00:00Z", "RFC 3339")]
    public void A_bad_instant_is_explained(string text, string explanation) =>
        Assert.Contains(explanation, Assert.Throws<FormatException>(() => Instants.Parse(text)).Message);

    [Fact]
    public void Patterns_match_as_a_regular_expression_would() =>
        Gen.Select(Seeded.TextOf("ab.*", 6), Seeded.TextOf("ab.", 7))
            .ForAll(
                pair =>
                    Assert.Equal(
                        Regex.IsMatch(
                            pair.Item2,
                            $"^{Regex.Escape(pair.Item1).Replace(@"\*", ".*", StringComparison.Ordinal)}$"
                        ),
                        Names.Matches(pair.Item1, pair.Item2)
                    ),
                20_000
            );

    [Fact]
    public void A_cursor_gives_back_its_key() =>
        Gen.Select(Seeded.TextOf("a:/ é日%", 20), Gen.Long[0, long.MaxValue])
            .ForAll(keys =>
            {
                Assert.Equal(keys.Item1, new PageRequest(Cursor: PageRequest.EncodeCursor(keys.Item1)).AfterText);
                Assert.Equal(keys.Item2, new PageRequest(Cursor: PageRequest.EncodeCursor(keys.Item2)).AfterNumber);
            });

    [Fact]
    public void Any_other_text_is_refused_as_a_cursor() =>
        Gen.String[1, 12]
            .ForAll(text =>
                Assert.Equal(
                    ErrorCodes.Invalid,
                    Assert.Throws<TandemException>(() => new PageRequest(Cursor: text).AfterNumber).Code
                )
            );

    [Fact]
    public void A_path_finds_what_was_set_at_it_in_both_spellings() =>
        Seeded
            .TextOf("a0./~", 3)
            .Array[1, 4]
            .ForAll(segments =>
            {
                var path = DocumentPath.Parse(
                    string.Concat(
                        segments.Select(segment =>
                            "/"
                            + segment
                                .Replace("~", "~0", StringComparison.Ordinal)
                                .Replace("/", "~1", StringComparison.Ordinal)
                        )
                    )
                );
                var document = path.Set(null, 42);
                Assert.Equal(segments, path.Segments);
                Assert.True(DocumentPath.Parse(path.ToString()).TryGet(document, out var value));
                Assert.Equal(42, (int)value!);
            });

    [Fact]
    public void Exact_addition_agrees_with_decimal() =>
        Gen.Select(Gen.Int, Gen.Byte[0, 8], Gen.Int, Gen.Byte[0, 8])
            .ForAll(parts =>
            {
                decimal a = parts.Item1 * new decimal(1, 0, 0, false, parts.Item2),
                    b = parts.Item3 * new decimal(1, 0, 0, false, parts.Item4);
                var sum =
                    ExactNumber.Parse(a.ToString(CultureInfo.InvariantCulture))
                    + ExactNumber.Parse(b.ToString(CultureInfo.InvariantCulture));
                Assert.Equal(a + b, decimal.Parse(sum.ToString(), CultureInfo.InvariantCulture));
            });

    [Fact]
    public void Written_text_reads_back_with_only_the_escapes_that_JSON_needs() =>
        Gen.OneOfConst("a", "<é>", "\"", "\\", "\n", "\0", "😀")
            .Array[0, 12]
            .Select(parts => string.Concat(parts))
            .ForAll(text =>
            {
                Assert.Equal(text, TandemJson.Read<string>(TandemJson.Write(text)));
                Assert.Equal(
                    text.Length
                        + 2
                        + text.Sum(c =>
                            c switch
                            {
                                '\0' => 5,
                                '"' or '\\' or '\n' => 1,
                                _ => 0,
                            }
                        ),
                    TandemJson.Write(text).Length
                );
            });

    [Fact]
    public void The_JSON_parser_accepts_what_it_can_store_and_explains_the_rest() =>
        Seeded
            .TextOf("{}[]\",:\\ud80 1e-\n", 10)
            .ForAll(
                text =>
                {
                    try
                    {
                        var parsed = JsonParser.Parse(System.Text.Encoding.UTF8.GetBytes(text), 64);
                        Assert.Equal(parsed.ValueKind, TandemJson.ParseElement(TandemJson.Compact(parsed)).ValueKind);
                    }
                    catch (FormatException exception)
                    {
                        Assert.Matches("line \\d+, column \\d+|empty", exception.Message);
                    }
                },
                10_000
            );
}
