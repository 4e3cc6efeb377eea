import type { ReactElement } from 'react';
import { present } from '../../store/address.ts';
import { askWhy, showDialog, showLesson } from '../layout.ts';
import './learn.css';

const OFFERS = [
  {
    name: 'Take the tour',
    help: 'Manifold, chart, atlas and the two trees, in a minute.',
    begin: () => showLesson('tour'),
  },
  {
    name: 'Move by move',
    help: 'Each sample, step and projection of this run, with a caption.',
    begin: () => showLesson('moves'),
  },
  {
    name: 'Why ε, α, R and k?',
    help: 'What each does to a chart, in figures that you can move.',
    begin: () => askWhy('Why ε?'),
  },
  { name: 'Figure or video', help: 'The scene for a slide or a paper.', begin: () => showDialog('figure') },
  {
    name: 'Present',
    help: 'Nothing but the scene. Escape brings the rest back.',
    begin: () => present(true),
  },
];

export default function Help(): ReactElement {
  const choose = (begin: () => void): void => {
    showDialog(null);
    begin();
  };
  return (
    <ul className="help stack">
      {OFFERS.map(({ name, help, begin }) => (
        <li key={name}>
          <button onClick={() => choose(begin)}>{name}</button>
          <span className="hint">{help}</span>
        </li>
      ))}
      <li>
        <a className="button" href="manual/index.html" target="_blank">
          Manual
        </a>
        <span className="hint">Problem files, planners and this page, in a new tab.</span>
      </li>
    </ul>
  );
}
