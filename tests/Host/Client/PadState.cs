using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace Tandem.Tests;

public sealed record PadState(
    int Count = 0,
    [Bindable, MaxLength(30)] string Text = "",
    [Bindable] string Late = "",
    string Sent = "",
    JsonElement? Kept = null
);
