import { useState, type MouseEvent, type ReactElement, type ReactNode } from 'react';
import gallery from 'virtual:gallery';
import { openDocument, useDocument } from '../../store/document/document.ts';
import { openGalleryEntry } from '../../store/document/open.ts';
import { fieldOf, readFields } from '../../store/document/text.ts';
import { deleteDraft, listDrafts, type Draft } from '../../store/saved/drafts.ts';
import { useTheme } from '../../store/view/theme.ts';
import { Section } from '../controls/Section.tsx';
import { entriesOf, listOf, textOf } from '../edit/formModel.ts';
import { showDialog } from '../layout.ts';
import './gallery.css';

/** From the simplest on. Any other topic follows these. */
const TOPIC_ORDER = [
  'Surfaces',
  'Manipulators',
  'Shortest paths',
  'Mechanisms',
  'Robot tasks',
  'Dynamics',
  'Rigid bodies',
];

const LONGEST_GIST = 200;

/** What tells one "My problem" from the next: its equations and constants, or else its robot or kind. */
function gistOf({ setup }: Draft): string {
  const fields = readFields(setup.text);
  if (!fields) return 'unfinished text';
  const constants = entriesOf(fieldOf(fields, 'define')).map(([name, value]) => `${name} = ${textOf(value)}`);
  const formulas = [...listOf(fieldOf(fields, 'constraints')).map(textOf), ...constants].join(';  ');
  const body = fieldOf(fieldOf(fields, 'robot'), 'file') ?? fieldOf(fields, 'kind') ?? '';
  return [textOf(body), formulas].filter(Boolean).join(': ').slice(0, LONGEST_GIST);
}

function DraftRow({ draft, onDelete }: { draft: Draft; onDelete: () => void }): ReactElement {
  const [asking, setAsking] = useState(false);
  const open = (): void => {
    openDocument(draft.setup, { id: draft.id, edited: true });
    showDialog(null);
  };
  return (
    <li className="row">
      <button className="link" onClick={open}>
        {draft.name}
      </button>
      <code className="grow">{gistOf(draft)}</code>
      <span className="hint">
        {new Date(draft.savedAt).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}
      </span>
      <button
        className="quiet"
        onClick={asking ? onDelete : () => setAsking(true)}
        onBlur={() => setAsking(false)}
      >
        {asking ? 'Delete for good?' : 'Delete'}
      </button>
    </li>
  );
}

function Drafts(): ReactNode {
  const [drafts, setDrafts] = useState(listDrafts);
  const remove = (id: string): void => {
    deleteDraft(id);
    setDrafts(listDrafts());
  };
  if (!drafts.length) return null;
  return (
    <Section title="Your work, kept in this browser">
      <ul className="drafts">
        {drafts.map((draft) => (
          <DraftRow key={draft.id} draft={draft} onDelete={() => remove(draft.id)} />
        ))}
      </ul>
    </Section>
  );
}

function Entry({ id, name, description }: (typeof gallery)[number]): ReactElement {
  const theme = useTheme((state) => state.theme);
  const current = useDocument(({ present }) => present.galleryId === id);
  const open = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void openGalleryEntry(id);
    showDialog(null);
  };
  return (
    <li>
      <a className="entry" href={`?problem=${id}`} aria-current={current} onClick={open}>
        <img src={`thumbnails/${id}.${theme}.webp`} alt="" loading="lazy" />
        <strong>{name}</strong>
        <span className="hint">{description}</span>
      </a>
    </li>
  );
}

export default function Gallery(): ReactElement {
  const topics = new Set([...TOPIC_ORDER, ...gallery.map(({ topic }) => topic)]);
  return (
    <>
      <Drafts />
      {[...topics].map((topic) => {
        const entries = gallery.filter((entry) => entry.topic === topic);
        return (
          entries.length > 0 && (
            <Section key={topic} title={topic}>
              <ul className="entries">
                {entries.map((entry) => (
                  <Entry key={entry.id} {...entry} />
                ))}
              </ul>
            </Section>
          )
        );
      })}
    </>
  );
}
