import { useState, type ReactNode } from 'react';
import { readItem, writeItem } from '../../store/saved/storage.ts';
import { showLesson, useLayout } from '../layout.ts';

const STORAGE_KEY = 'tour';

/** Read once, since the item is written at once: the offer stands for the first visit alone. */
const isFirstVisit = !readItem('localStorage', STORAGE_KEY);
if (isFirstVisit && self === top) writeItem('localStorage', STORAGE_KEY, { offered: true });

export function TourOffer(): ReactNode {
  const [isOffered, setOffered] = useState(isFirstVisit);
  const isBusy = useLayout(({ lesson, tab }) => lesson !== null || tab !== 'Plan');
  if (isOffered && isBusy) setOffered(false);
  return (
    isOffered && (
      <p className="note offer">
        New to charts and atlases?{' '}
        <button className="link" onClick={() => showLesson('tour')}>
          Take the tour
        </button>
      </p>
    )
  );
}
