import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { startSession } from './store/session.ts';
import { App } from './ui/App.tsx';

void startSession();

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
}
