using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.DataProtection;

namespace Tandem.Jobs;

/// <summary>Keeps the credentials in job arguments and definitions out of plain sight.</summary>
internal sealed class SecretVault(KeyRing keys)
{
    // Part of the stored format: what was sealed under this purpose opens under no other.
    private readonly IDataProtector _protector = keys.CreateProtector("Tandem.Secrets.v1");

    public SealedJson Seal(string json)
    {
        var visible = Redactor.RedactJson(json);
        return new SealedJson(visible, visible == json ? null : _protector.Protect(json));
    }

    /// <summary>Encryption never gives the same text twice. So what has not changed stays as it is, and keeps its ETag.</summary>
    public SealedJson Reseal(string json, SealedJson? stored) =>
        stored is { Sealed: not null } before && TryOpen(before) == json ? before : Seal(json);

    /// <summary>Puts the stored values in place of the masks that a caller has read and sends back.</summary>
    /// <exception cref="TandemException">No stored value belongs to one of the masks.</exception>
    public T Unmask<T>(T given, SealedJson? stored)
    {
        var json = TandemJson.Write(given);
        if (!MaskedInput.MayHoldMask(json))
        {
            return given;
        }

        JsonNode? shown = null;
        JsonNode? whole = null;
        if (stored is { } storedJson)
        {
            shown = TandemJson.ParseNode(Redactor.RedactJson(storedJson.Visible));
            whole = TandemJson.ParseNode(Open(storedJson.Visible, storedJson.Sealed));
        }

        var errors = new FieldErrors();
        var restored = MaskedInput.Restore(TandemJson.ParseNode(json), shown, whole, errors);
        errors.ThrowIfAny();
        return TandemJson.Read<T>(TandemJson.Write(restored));
    }

    /// <summary>Null if this node's keys cannot open it.</summary>
    public string? TryOpen(SealedJson stored)
    {
        try
        {
            return stored.Sealed is null ? stored.Visible : _protector.Unprotect(stored.Sealed);
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    public string Open(string visible, string? sealedJson)
    {
        try
        {
            return sealedJson is null ? visible : _protector.Unprotect(sealedJson);
        }
        catch (CryptographicException exception)
        {
            throw new TandemException(
                ErrorCodes.SecretUnreadable,
                "This node's Data Protection keys cannot open the stored credentials.",
                exception
            );
        }
    }
}
