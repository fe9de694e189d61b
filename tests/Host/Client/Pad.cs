using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;

namespace Tandem.Tests;

/// <summary>A component with an action for each thing that the browser tests try.</summary>
[Component("pad", Shared = true, AnyoneUnmounts = true, View = typeof(PadView))]
[AllowAnonymous]
[Uploads(MaxBytes = 3 << 20)]
internal sealed class Pad : Component<PadState>
{
    [Mount]
    public PadState Start(int count = 0) => Initial with { Count = count };

    [Action]
    public ActionOutcome<PadState> Add() => WithResult(State with { Count = State.Count + 1 }, "added");

    [Action]
    public PadState Fail() => throw new TandemException(ErrorCodes.Conflict, $"<img src=x> at {State.Count}");

    [Action, RateLimit(1, "1h")]
    public PadState Keep(JsonElement value) => State with { Kept = value };

    [Action]
    public PadState Send(string email, [Range(18, 130)] int age = 18, Upload? file = null) =>
        State with
        {
            Sent = $"{email} {age} {State.Text}{State.Late} {file?.Length}",
        };

    [Action]
    public void Hint() => Show(new Tooltip("#text", "<i>Type here</i>"));

    [Action]
    public void Ask() => Show(new Dialog("<b>Sure?</b>", Kind: DialogKind.Confirm) { Action = "add" });
}
