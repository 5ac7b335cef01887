export function isUrl(location: string): boolean {
  return /^(https?|gs|s3):\/\//i.test(location);
}

/** A public bucket's object has an https address. Any other URL stays as it is. */
export function httpsForm(url: string): string {
  const match = /^(gs|s3):\/\/([\w.-]+)(?:\/(.*))?$/is.exec(url);
  if (!match) return url;
  const [, scheme, bucket, key = ''] = match;
  const path = key.split('/').map(encodeURIComponent).join('/');
  if (scheme.toLowerCase() === 'gs') return `https://storage.googleapis.com/${bucket}/${path}`;
  // Amazon's certificate does not cover a host name made from a bucket with a dot in it.
  return bucket.includes('.')
    ? `https://s3.amazonaws.com/${bucket}/${path}`
    : `https://${bucket}.s3.amazonaws.com/${path}`;
}

/** The address as messages show it, since a signed URL has its secret in the query. */
export function withoutQuery(url: string): string {
  return url.replace(/\?.*/s, '').replace(/\/\/[^/]*@/, '//');
}
