using System.Text.Json;
using CsCheck;

namespace Tandem.Tests;

public sealed class PatchTests
{
    private static readonly Gen<JsonNode?> Documents = Gen.Recursive<JsonNode?>(
        (depth, inner) =>
            depth > 2
                ? Gen.Int[0, 3].Select(number => (JsonNode?)number)
                : Gen.OneOf(
                    Gen.Int[0, 3].Select(number => (JsonNode?)number),
                    inner.Array[0, 3].Select(items => (JsonNode?)new JsonArray(items)),
                    Gen.Select(Seeded.TextOf("ab~/*0", 2), inner)
                        .Array[0, 3]
                        .Select(members =>
                            (JsonNode?)
                                new JsonObject(
                                    members
                                        .DistinctBy(member => member.Item1)
                                        .Select(member => KeyValuePair.Create(member.Item1, member.Item2))
                                )
                        )
                )
    );

    [Fact]
    public void A_patch_of_the_changed_paths_turns_one_document_into_the_other() =>
        Gen.Select(Documents, Documents)
            .ForAll(pair =>
            {
                var (before, after) = pair;
                var paths = JsonComparison.ChangedPaths(before, after).ConvertAll(DocumentPath.Parse);
                var removals = paths
                    .Where(path => !path.TryGet(after, out _))
                    .Reverse()
                    .Select(path => (object)new { op = "remove", path = path.Pointer });
                var writes = paths
                    .Where(path => path.TryGet(after, out _))
                    .Select(path => new
                    {
                        op = path.TryGet(before, out _) ? "replace" : "add",
                        path = path.Pointer,
                        value = path.TryGet(after, out var value) ? value : null,
                    });
                Assert.True(JsonNode.DeepEquals(after, Apply(before, [.. removals, .. writes])));
            });

    [Fact]
    public void Any_operation_gives_a_result_or_a_refusal() =>
        Gen.Select(
                Documents,
                Gen.OneOfConst("add", "remove", "replace", "move", "copy", "test"),
                Seeded.TextOf("//ab0-~1", 5),
                Seeded.TextOf("//ab0-", 4)
            )
            .ForAll(
                input =>
                {
                    var failure = Record.Exception(() =>
                        Apply(
                            input.Item1,
                            [
                                new
                                {
                                    op = input.Item2,
                                    path = input.Item3,
                                    from = input.Item4,
                                    value = 1,
                                },
                            ]
                        )
                    );
                    Assert.True(
                        failure is null or TandemException { Code.HttpStatus: 400 or 409 },
                        failure?.ToString()
                    );
                },
                5000
            );

    [Fact]
    public void A_merge_patch_applied_twice_changes_nothing_more() =>
        Gen.Select(Documents, Documents)
            .ForAll(pair =>
            {
                var patch = TandemJson.ParseElement(
                    TandemJson.Write(pair.Item2).Replace(":3", ":null", StringComparison.Ordinal)
                );
                var once = MergePatch.Apply(pair.Item1, patch);
                Assert.True(JsonNode.DeepEquals(once?.DeepClone(), MergePatch.Apply(once, patch)));
            });

    [Fact]
    public void Arithmetic_agrees_with_decimal() =>
        Gen.Select(Gen.Int[-99999, 99999], Gen.Int[-99999, 99999])
            .ForAll(pair =>
            {
                var a = pair.Item1 / 100m;
                var b = pair.Item2 / 1000m;
                var x = ExactNumber.Parse(JsonSerializer.Serialize(a));
                var y = ExactNumber.Parse(JsonSerializer.Serialize(b));
                Assert.Equal(
                    (a + b, a * b, a.CompareTo(b)),
                    ((decimal)(x + y).ToNode(), (decimal)(x * y).ToNode(), x.Compare(y))
                );
            });

    [Fact]
    public void Patterns_that_match_one_name_intersect() =>
        Gen.Select(Seeded.TextOf("ab*", 4), Seeded.TextOf("ab*", 4), Seeded.TextOf("ab", 5))
            .ForAll(
                input =>
                    Assert.True(
                        !(Names.Matches(input.Item1, input.Item3) && Names.Matches(input.Item2, input.Item3))
                            || Names.PatternsOverlap(input.Item1, input.Item2)
                    ),
                5000
            );

    [Fact]
    public void A_stream_cursor_reads_back() =>
        Gen.Select(Gen.Long[0, long.MaxValue], Gen.Bool)
            .ForAll(parts =>
                Assert.Equal(
                    new("e1", parts.Item1, parts.Item2),
                    StreamCursor.Parse(new StreamCursor("e1", parts.Item1, parts.Item2).ToString())
                )
            );

    private static JsonNode? Apply(JsonNode? document, object[] operations) =>
        new JsonPatch(TandemJson.ToElement(operations), new()).ApplyTo(document?.DeepClone());
}
