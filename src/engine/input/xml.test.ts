import { describe, expect, it } from 'vitest';
import { childOf, descendantsOf, readXml } from './xml.ts';

describe('readXml', () => {
  it('gives elements with their attributes, text and lines', () => {
    const root = readXml('<a>\r\n<!-- 🤖\n -->\n<b x="1 &lt; 2">🤖<c/>\n<c/>u</b></a>', 'f.xml');
    expect(childOf(root, 'b')).toMatchObject({ attributes: { x: '1 < 2' }, text: '🤖\nu', line: 4 });
    expect(descendantsOf(root, 'c').map(({ line }) => line)).toEqual([4, 5]);
  });

  it('lets pass what the parsers of ROS do', () => {
    const latin1 = Uint8Array.from('\n<?xml version="1.0"?><!-- é ---- --><a/>', (c) => c.charCodeAt(0));
    expect(readXml(latin1, 'f.xml').name).toBe('a');
  });

  it.each([
    ['<a>\n<b></a>', /f.xml, line 2: this is not well-formed XML. Missing end tag for element b/],
    ['', /line 1: the file is empty/],
    ['<!DOCTYPE a [\n<!ENTITY x "y">]><a>&x;</a>', /line 2: declared entities/],
    ['<a>'.repeat(300) + '</a>'.repeat(300), /nested more than 256/],
    ['<a>'.repeat(100_000), /nested more than 256/],
  ])('refuses bad file %#', (text, message) => {
    expect(() => readXml(text, 'f.xml')).toThrow(message);
  });
});
