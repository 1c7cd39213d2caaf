//! Which cookies the jar takes. Nothing here is sent.

use far_fetch::CookieJar;

/// What `url` gets from a jar that took these cookies from these URLs.
fn sent(cookies: &[(&str, &str)], url: &str) -> String {
    let jar = CookieJar::new();
    cookies.iter().for_each(|(from, cookie)| jar.add(from, cookie));
    jar.header(url).unwrap_or_default()
}

#[test]
fn no_site_sets_one_for_a_public_suffix() {
    for suffix in ["com", "co.uk", "github.io", "test", "xn--p1ai", "com."] {
        let (site, other) = (format!("https://a.{suffix}"), format!("https://b.{suffix}"));
        for domain in [suffix.into(), format!(".{}", suffix.to_uppercase()), format!("..{suffix}")]
        {
            let cookie = format!("a=1; Domain={domain}");
            assert_eq!(sent(&[(&site, &cookie)], &other), "", "{domain}");
        }
        let cookie = format!("a=1; Domain=a.{suffix}");
        assert_eq!(sent(&[(&site, &cookie)], &format!("https://www.a.{suffix}")), "a=1");
    }
    let above = ("https://a.s3.amazonaws.com", "a=1; Domain=amazonaws.com");
    assert_eq!(sent(&[above], "https://b.s3.amazonaws.com"), "");
}

#[test]
fn a_host_that_is_a_public_suffix_sets_one_for_itself_alone() {
    for host in ["github.io", "localhost"] {
        let (url, cookie) = (format!("https://{host}"), format!("a=1; Domain={host}"));
        assert_eq!(sent(&[(&url, &cookie)], &url), "a=1");
        assert_eq!(sent(&[(&url, &cookie)], &format!("https://a.{host}")), "");
    }
}

#[test]
fn plain_http_cannot_set_replace_hide_or_delete_a_secure_one() {
    let secure = ("https://www.a.test", "id=1; Secure; Path=/in");
    for (from, cookie, expected) in [
        ("http://www.a.test", "other=2; Secure", "id=1"),
        ("http://www.a.test", "id=2; Path=/in", "id=1"),
        ("http://www.a.test", "id=2; Path=/in/deep", "id=1"),
        ("http://www.a.test", "id=; Path=/in; Max-Age=0", "id=1"),
        ("http://a.test", "id=2; Path=/in; Domain=a.test", "id=1"),
        ("http://www.a.test", "id=2; Path=/", "id=1; id=2"),
        ("https://www.a.test", "id=2; Path=/in", "id=2"),
    ] {
        assert_eq!(
            sent(&[secure, (from, cookie)], "https://www.a.test/in/deep"),
            expected,
            "{cookie}"
        );
    }
    assert_eq!(sent(&[("http://localhost", "id=1; Secure")], "http://localhost"), "id=1");
}

#[test]
fn a_prefix_holds_its_promise() {
    for (cookie, is_taken) in [
        ("__Secure-a=1; Secure; Domain=a.test", true),
        ("__Secure-a=1", false),
        ("__SECURE-a=1", false),
        ("__Host-a=1; Secure; Path=/", true),
        ("__Host-a=1; Path=/", false),
        ("__host-a=1; Secure", false),
        ("__Host-a=1; Secure; Path=/; Domain=a.test", false),
    ] {
        let url = "https://a.test/";
        assert_eq!(!sent(&[(url, cookie)], url).is_empty(), is_taken, "{cookie}");
        assert_eq!(sent(&[("http://a.test/", cookie)], url), "", "{cookie}");
    }
}

#[test]
fn a_date_counts_in_any_form_that_a_browser_reads() {
    let url = "https://a.test";
    for (date, expected) in [
        ("Thu, 01 Jan 1970 00:00:00 GMT", ""),
        ("Thu, 01 Jan 1970 00:00:00 UTC", ""),
        ("Thu, 01 Jan 1970 00:00:01 +0000", ""),
        ("Mon, 1-jan-99 0:0:0", ""),
        ("Thu Jan  1 00:00:00 1970", ""),
        ("Thu Jan 01 1970 01:00:00 GMT+0100 (Central European Time)", ""),
        ("Fri, 31 Dec 9999 23:59:59 UTC", "a=2"),
        ("Thu, 01 Jan 1970 00:00:00 UTC; Max-Age=99999999999999999999", "a=2"),
        ("Thu, 31 Feb 1970 00:00:00 UTC", "a=2"),
        ("é:é:é 0", "a=2"),
    ] {
        let later = format!("a=2; expires={date}");
        assert_eq!(sent(&[(url, "a=1"), (url, &later)], url), expected, "{date}");
    }
}

#[test]
fn the_oldest_give_way_past_the_limits_and_secure_ones_last() {
    let jar = CookieJar::new();
    let count = |url: &str| jar.header(url).map_or(0, |header| header.split("; ").count());
    jar.add("https://b.test", "other=1");
    jar.add("https://a.test", "session=1; Secure");
    for index in 0..200 {
        jar.add(&format!("http://{index}.a.test"), "n=1");
    }
    let kept = |index| count(&format!("http://{index}.a.test"));
    assert_eq!(
        [kept(20), kept(21), count("https://a.test"), count("https://b.test")],
        [0, 1, 1, 1]
    );

    let site = |index| format!("http://site{index}.test");
    (0..3100).for_each(|index| jar.add(&site(index), "n=1"));
    assert_eq!([count(&site(100)), count(&site(101)), count("https://a.test")], [0, 1, 1]);
}
