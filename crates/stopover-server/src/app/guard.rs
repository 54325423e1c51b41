//! Keeps other sites' pages from using the service through a visitor's browser.

use std::net::IpAddr;

use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, header};

use crate::Config;
use crate::reply::failure::{Failure, HttpCode};

/// The page runs and loads nothing but its own files, and any tiles that were asked for.
pub(crate) fn policy(config: &Config) -> HeaderValue {
    let tiles = config.tiles.as_ref().map(|tiles| format!(" {}", tiles.origin)).unwrap_or_default();
    let policy = format!(
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'{tiles}; \
         connect-src 'self'; base-uri 'self'; form-action 'none'; frame-ancestors 'self'"
    );
    policy.try_into().expect("an origin of tiles is plain ASCII")
}

pub(crate) fn admits(config: &Config, origin: &HeaderValue) -> bool {
    config.origins.iter().any(|allowed| allowed.admits(origin.as_bytes()))
}

/// CORS alone would only hide the answer, after the work was done. The browser's own word on
/// whether the site is another holds behind any proxy, as a comparison with `Host` would not.
pub(crate) fn origin(config: &Config, headers: &HeaderMap) -> Result<(), Failure> {
    let site = headers.get("sec-fetch-site");
    let is_foreign = site.is_some_and(|site| site == "cross-site" || site == "same-site");
    match headers.get(header::ORIGIN) {
        Some(origin) if is_foreign && !admits(config, origin) => {
            let message = "this origin is not allowed; start the service with --allow-origin";
            Err(Failure::new(HttpCode::Forbidden, message))
        }
        _ => Ok(()),
    }
}

/// A page can reach a loopback server as its own origin by pointing its host name at 127.0.0.1, but
/// its requests then carry that name. `Via` marks a proxy: unlike `Forwarded` and
/// `X-Forwarded-For`, it is a header that browsers do not let scripts set.
pub(crate) fn host(config: &Config, headers: &HeaderMap) -> Result<(), Failure> {
    let Some(host) = headers.get(header::HOST) else { return Ok(()) };
    let is_known = |name: String| {
        name == "localhost"
            || name.ends_with(".localhost")
            || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || config.hosts.iter().any(|host| name_of(host.as_bytes()).as_ref() == Some(&name))
    };
    if headers.contains_key(header::VIA) || name_of(host.as_bytes()).is_some_and(is_known) {
        return Ok(());
    }
    let message = "this host name is not allowed; use localhost, have the proxy send a Via header, \
                   or start the service with --allow-host";
    Err(Failure::new(HttpCode::Forbidden, message))
}

fn name_of(host: &[u8]) -> Option<String> {
    Some(Authority::try_from(host).ok()?.host().trim_end_matches('.').to_ascii_lowercase())
}
