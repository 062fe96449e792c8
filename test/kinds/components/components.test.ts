import { beforeEach, describe, expect, test } from 'vitest';
import { DAY, HOUR, nodeForFile, SECOND, START } from '../../support/node.js';
import { addComponent, SITE } from '../../support/owners.js';
import { claimsJson, componentToken } from '../../support/reference.js';

const node = nodeForFile();
const secret = 'a secret of some length';
beforeEach(() => node.clock.set(START));

describe('signing', () => {
  test('a generated secret is used as the text that was shown', async () => {
    const component = await addComponent(node.api);
    expect(component.secret).toMatch(/^[\w-]{43}$/);
    const json = `{"instanceid":"${component.instance.instanceId}","signdate":"${START}","sitedomain":"${SITE}","permissions":"","entitlements":""}`;
    expect((await component.sign({ siteDomain: SITE })).token).toBe(componentToken(component.secret, json));
  });

  test('only edit mode gives SITE_OWNER and the settings URL', async () => {
    const component = await addComponent(node.api);
    for (const mode of ['runtime', 'preview', 'edit']) {
      const { token, renderUrl, settingsUrl } = await component.sign({
        siteDomain: SITE.toUpperCase(),
        mode,
      });
      expect(new URL(renderUrl).searchParams.get('instance')).toBe(token);
      expect(settingsUrl !== undefined).toBe(mode === 'edit');
      expect(await component.fate({ token })).toBe('valid');
      expect(await component.fate({ token, endpoint: 'settings' })).toBe(
        mode === 'edit' ? 'valid' : 'permission_required',
      );
    }
  });

  test('a domain without an instance is 404', async () => {
    const { path } = await addComponent(node.api);
    expect(await node.api.outcome('POST', `${path}/sign`, { siteDomain: 'other.example' })).toBe(
      '404 unknown_instance',
    );
  });
});

describe('verifying', () => {
  test('an instance of another platform passes until it is revoked, in any letter case', async () => {
    const component = await addComponent(node.api, { secret });
    const token = componentToken(secret, claimsJson(START, { instanceid: 'Foreign-1' }));
    expect(await component.fate({ token })).toBe('valid');
    await node.api.put(`${component.path}/revocations/foreign-1`);
    expect(await component.verify({ token })).toEqual({ valid: false, code: 'revoked' });
  });

  test('the domain is checked if one is given', async () => {
    const component = await addComponent(node.api);
    const { token } = await component.sign({ siteDomain: SITE });
    expect(await component.fate({ token, siteDomain: SITE.toUpperCase() })).toBe('valid');
    expect(await component.fate({ token, siteDomain: 'other.example' })).toBe('site_mismatch');
    expect(await component.fate({ token, siteDomain: '' })).toBe('site_mismatch');
  });

  test.each([
    [{}, '', -3650 * DAY, 'valid'],
    [{}, '', 60 * SECOND, 'valid'],
    [{}, '', 60 * SECOND + 1, 'not_yet_valid'],
    [{}, 'SITE_OWNER', -12 * HOUR - 60 * SECOND, 'valid'],
    [{}, 'SITE_OWNER', -12 * HOUR - 60 * SECOND - 1, 'expired'],
    [{ editMaxAgeSeconds: null }, 'SITE_OWNER', -3650 * DAY, 'valid'],
    [{ maxAgeSeconds: 600 }, '', -660 * SECOND, 'valid'],
    [{ maxAgeSeconds: 600 }, '', -661 * SECOND, 'expired'],
    [{ maxAgeSeconds: 600 }, 'SITE_OWNER', -661 * SECOND, 'expired'],
  ])(
    'with %j, permissions "%s" and a signdate %i ms from now: %s',
    async (settings, permissions, offset, fate) => {
      const component = await addComponent(node.api, { secret, ...settings });
      expect(
        await component.fate({ token: componentToken(secret, claimsJson(START + offset, { permissions })) }),
      ).toBe(fate);
    },
  );

  test('nothing is read from a token whose signature fails', async () => {
    const component = await addComponent(node.api, { secret });
    expect(await component.fate({ token: componentToken('other', 'not json') })).toBe('bad_signature');
    expect(await component.fate({ token: componentToken('other', claimsJson(START + DAY)) })).toBe(
      'bad_signature',
    );
  });

  test('a token over 8 KiB is malformed', async () => {
    const component = await addComponent(node.api, { secret });
    const padded = (length) => componentToken(secret, claimsJson(START, { pad: 'x'.repeat(length) }));
    expect(await component.fate({ token: padded(5800) })).toBe('valid');
    expect(await component.fate({ token: padded(6100) })).toBe('malformed');
  });
});

describe('reissuing', () => {
  test('gives a runtime token under the primary, with the stored entitlements and the old signdate', async () => {
    const component = await addComponent(node.api);
    const { token } = await component.sign({ siteDomain: SITE, mode: 'edit' });
    await node.api.put(`${component.path}/instances/${SITE}`, { entitlements: ['maps', 'größe'] });
    const rotated = await node.api.post(`${component.path}/rotate`);
    node.clock.advance(HOUR);
    const json = claimsJson(START, {
      instanceid: component.instance.instanceId,
      sitedomain: SITE,
      entitlements: 'maps,größe',
    });
    expect(await node.api.post(`${component.path}/reissue`, { token })).toEqual({
      valid: true,
      keyVersion: 2,
      claims: JSON.parse(json),
      token: componentToken(rotated.secret, json),
    });
  });

  test('needs a valid token for a known instance of that domain', async () => {
    const component = await addComponent(node.api, { secret });
    const { instanceId } = component.instance;
    const reissue = async (key, fields) =>
      (
        await node.api.post(`${component.path}/reissue`, {
          token: componentToken(key, claimsJson(START, fields)),
        })
      ).code;
    expect(await reissue(secret, { sitedomain: SITE })).toBe('unknown_instance');
    expect(await reissue(secret, { instanceid: instanceId })).toBe('unknown_instance');
    expect(await reissue('other', { instanceid: instanceId, sitedomain: SITE })).toBe('bad_signature');
  });
});

describe('instances', () => {
  test('50 racing calls yield one ID', async () => {
    const component = await addComponent(node.api);
    const put = (index) =>
      node.api.call('PUT', `${component.path}/instances/${index % 2 ? 'race.example' : 'RACE.example'}`);
    const answers = await Promise.all(Array.from({ length: 50 }, (_, index) => put(index)));
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(49).fill(200), 201]);
    const ids = [...new Set(answers.map(({ body }) => body.instanceId))];
    expect(ids).toEqual([expect.stringMatching(/^[0-9A-F]{44}$/)]);
    expect((await component.sign({ siteDomain: 'race.example' })).instanceId).toBe(ids[0]);
  });

  test('a revoked ID is refused for good, and its domain gets a new one', async () => {
    const { path, instance, sign, fate } = await addComponent(node.api);
    const { token } = await sign({ siteDomain: SITE });
    await node.api.delete(`${path}/instances/${SITE}`);
    expect(await node.api.get(`${path}/instances/${SITE}`)).toEqual({ ...instance, revoked: true });
    expect(await node.api.outcome('POST', `${path}/sign`, { siteDomain: SITE })).toBe('404 unknown_instance');
    expect(
      await node.api.outcome('PUT', `${path}/instances/${SITE}`, { instanceId: instance.instanceId }),
    ).toBe('409 instance_conflict');
    const again = await node.api.call('PUT', `${path}/instances/${SITE}`);
    expect(again.status).toBe(201);
    expect(again.body.instanceId).not.toBe(instance.instanceId);
    expect(await fate({ token })).toBe('revoked');
    expect((await node.api.get(`${path}/revocations`)).items).toMatchObject([
      { instanceId: instance.instanceId },
    ]);
  });

  test("an ID that is in use, or not the domain's own, is 409", async () => {
    const { path, instance } = await addComponent(node.api);
    const put = (domain, instanceId) =>
      node.api.outcome('PUT', `${path}/instances/${domain}`, { instanceId });
    expect(await put('b.example', instance.instanceId)).toBe('409 instance_conflict');
    expect(await put(SITE, 'A'.repeat(44))).toBe('409 instance_conflict');
    expect(await put(SITE, instance.instanceId.toLowerCase())).toBe('200');
    expect(await put('b.example', 'A'.repeat(44))).toBe('201');
    expect((await node.api.get(`${path}/instances`)).items.map(({ siteDomain }) => siteDomain)).toEqual([
      'b.example',
      SITE,
    ]);
  });

  test('entitlements stay when left out, and must fit in a token', async () => {
    const { path } = await addComponent(node.api);
    const url = `${path}/instances/${SITE}`;
    await node.api.put(url, { entitlements: ['maps'] });
    expect((await node.api.put(url)).entitlements).toEqual(['maps']);
    for (const entitlements of [['a,b'], [''], ['\0'], Array(20).fill('x'.repeat(100))]) {
      expect(await node.api.outcome('PUT', url, { entitlements })).toBe('400 invalid_request');
    }
    expect((await node.api.put(url, { entitlements: [] })).entitlements).toEqual([]);
  });
});
