/** Reads a method and a URL as someone typed them, or says what is wrong. A path is one of the site `domain`. */
export function readQuestion(
  method: string,
  target: string,
  domain: string,
): { method: string; url: URL } | { mistake: string } {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(method))
    return { mistake: `${method} is not a method; give one such as GET or POST` }
  const typed = target.trim()
  const url = URL.parse(typed.startsWith('/') ? `http://${domain || 'localhost'}${typed}` : typed)
  if (!url || !/^https?:$/.test(url.protocol))
    return { mistake: `${target} is not a path or a URL; try /post/1 or https://example.com/post/1` }
  // A client sends none of these.
  url.hash = url.username = url.password = ''
  return { method: method.toUpperCase(), url }
}
