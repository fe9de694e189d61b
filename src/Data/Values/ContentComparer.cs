using System.Collections;
using System.Reflection;

namespace Tandem.Data;

/// <summary>
/// Compares a value with its copy by their items and fields, since most classes compare by reference.
/// </summary>
internal static class ContentComparer
{
    public static bool AreEqual(object? original, object? copy) => AreEqual(original, copy, ancestors: []);

    private static bool AreEqual(object? original, object? copy, List<object> ancestors)
    {
        // Delegates and pointers hold no data that could be lost.
        if (Equals(original, copy) || original is Delegate or Pointer)
        {
            return true;
        }

        // For numbers, strings and enums, Equals has had the last word.
        if (original is null or IConvertible || copy is null)
        {
            return false;
        }

        // In a cycle, the comparison that is under way decides.
        if (ancestors.Exists(ancestor => ReferenceEquals(ancestor, original)))
        {
            return true;
        }

        List<object> path = [.. ancestors, original];
        if (original is IEnumerable items && copy is IEnumerable copiedItems)
        {
            var left = items.Cast<object?>().ToList();
            var right = copiedItems.Cast<object?>().ToList();
            return left.Count == right.Count && left.Zip(right).All(pair => AreEqual(pair.First, pair.Second, path));
        }

        if (original.GetType() != copy.GetType())
        {
            return false;
        }

        var fields = MemberFields.All(original.GetType()).Where(field => !TypeState.IsIgnored(field));
        return fields.All(field => AreEqual(field.GetValue(original), field.GetValue(copy), path));
    }
}
