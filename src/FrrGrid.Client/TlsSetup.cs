using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace FrrGrid.Client;

/// <summary>The same TLS rules for silos and clients.</summary>
internal static class TlsSetup
{
    public static ClusterTls Load(string certificatePath, string keyPath, string authorityPath)
    {
        X509Certificate2Collection authorities = [];
        var reading = authorityPath;
        try
        {
            authorities.ImportFromPemFile(authorityPath);
            if (authorities.Count == 0)
            {
                throw new InputException($"{authorityPath}: holds no certificate in PEM form.");
            }

            reading = $"{certificatePath} and {keyPath}";
            using var pem = X509Certificate2.CreateFromPemFile(certificatePath, keyPath);

            // Windows cannot use a key that was only ever in memory.
            ClusterTls tls = new(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), authorities);
            return Distrust(tls, tls.Certificate) is { } cause
                ? throw new InputException(
                    $"{certificatePath}: the authority in {authorityPath} does not vouch for it ({cause}).")
                : tls;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"{reading}: cannot be used for TLS. {error.Message}", error);
        }
    }

    public static void Apply(this ClusterTls tls, TlsOptions options)
    {
        options.LocalCertificate = tls.Certificate;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;

        // Silos are found by addresses that change, so the signature is checked and the name is not.
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "frrgrid";
        options.RemoteCertificateValidation = (certificate, _, _) =>
            certificate is not null && Distrust(tls, certificate) is null;
    }

    private static string? Distrust(ClusterTls tls, X509Certificate2 certificate)
    {
        using X509Chain chain = new();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(tls.Authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate)
            ? null
            : string.Join("; ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
    }
}
